using System.Diagnostics;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using NATS.Client.Core;
using NATS.Client.JetStream;

namespace QcdMdp.Benchmarks;

/// <summary>A fresh nats-server on loopback with the product's streams, and workers on it with durable state.</summary>
internal sealed class LocalBroker : IAsyncDisposable
{
    public const string InputStream = "QCDMDP_IN";

    // Each of these is the start of a subject.
    public const string Input = "qcdmdp.in.";
    public const string Output = "qcdmdp.out.";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("qcdmdp-benchmark-");
    private Process _server;

    public NatsConnection Client { get; private set; }

    public static async Task<LocalBroker> StartAsync()
    {
        var broker = new LocalBroker();
        var address = await broker.StartServerAsync();
        broker.Client = new NatsConnection(new NatsOpts { Url = address, RetryOnInitialConnect = true });

        var jetStream = new NatsJSContext(broker.Client);
        await jetStream.CreateStreamAsync(new(InputStream, [Input + ">"]));
        await jetStream.CreateStreamAsync(new("QCDMDP_OUT", [Output + ">"]));
        return broker;
    }

    public IHost CreateWorker(Plan plan)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddCommandLine([
            "QcdMdp:Source=nats",
            $"QcdMdp:Nats:Url={Client.Opts.Url}",
            $"QcdMdp:State={_folder.CreateSubdirectory("state")}",
        ]);
        builder.Services.AddSingleton(plan).AddQcdMdp(builder.Configuration).AddQcdMdpNats(builder.Configuration);
        return builder.Build();
    }

    public async ValueTask DisposeAsync()
    {
        await Client.DisposeAsync();
        _server.Kill();
        await _server.WaitForExitAsync();
        _folder.Delete(recursive: true);
    }

    // Port -1 lets the server choose one, which it then names in its log.
    private async Task<string> StartServerAsync()
    {
        string[] arguments = ["-js", "-a", "127.0.0.1", "-p", "-1", "-sd", _folder.FullName];
        _server = Process.Start(new ProcessStartInfo("nats-server", arguments) { RedirectStandardError = true });
        while (true)
        {
            var line = await _server.StandardError.ReadLineAsync();
            if (line.Contains("client connections on"))
            {
                return line.Split(' ')[^1];
            }
        }
    }
}
