using System.Net;
using System.Text;

namespace QcdMdp.Cli.Tests;

public class TraceExportTests
{
    [Theory]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT", "", "/v1/traces")]
    [InlineData("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", "spans", "/spans")]
    public async Task Spans_go_to_the_collector_that_the_environment_names(string variable, string path, string route)
    {
        var address = $"http://127.0.0.1:{Ports.Next()}/";
        using var collector = new HttpListener { Prefixes = { address } };
        collector.Start();
        using var worker = new Running(
            "dotnet",
            [Program, "run", "--source", "stdin", "--scenario", "config/adaptive.json"],
            folder: null,
            (variable, address + path),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_SERVICE_NAME", "shop-7"),
            ("NO_PROXY", "127.0.0.1")
        );

        await worker.Input.WriteLineAsync("""{"key":"sku-41","step":0,"state":0}""");
        worker.Input.Close();

        var export = await collector.GetContextAsync().WaitAsync(TimeSpan.FromMinutes(1));
        var body = await new StreamReader(export.Request.InputStream, Encoding.Latin1).ReadToEndAsync();
        export.Response.Close();
        await worker.EndsAsync(0);
        Assert.Equal(route, export.Request.RawUrl);
        Assert.All(["shop-7", "decide", "sku-41"], text => Assert.Contains(text, body));
    }
}
