using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace QcdMdp.Embedding.Tests;

/// <summary>The code of docs/library.md that needs a host.</summary>
public class ManualExamples
{
    [Fact]
    public async Task The_worker_runs_between_two_channels()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        var scenarioPath = Repository.File("config/shop.json");
        var observations = Channel.CreateUnbounded<Observation>();
        var decisions = Channel.CreateUnbounded<Decision>();
        observations.Writer.TryWrite(new Observation("sku-1", 1, 0, 5, 3));
        observations.Writer.Complete();

        builder.Services.AddQcdMdp(options => options.Scenario = scenarioPath);
        builder.Services.AddQcdMdpSource(services => observations.Reader.ReadAllAsync());
        builder.Services.AddQcdMdpSink((services, decision, token) => decisions.Writer.WriteAsync(decision, token));

        await builder.Build().RunAsync();
        Assert.Equal(2, (await decisions.Reader.ReadAsync()).Action);
    }
}
