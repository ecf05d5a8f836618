using System.Diagnostics;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using NATS.Client.Core;
using NATS.Client.JetStream;
using QcdMdp.Nats;

namespace QcdMdp.Benchmarks;

/// <summary>A fresh nats-server on loopback with the product's streams, and workers on it with durable state.</summary>
internal sealed class LocalBroker : IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("qcdmdp-benchmark-");
    private Process _server;

    public NatsConnection Client { get; private set; }

    public static async Task<LocalBroker> StartAsync()
    {
        var broker = new LocalBroker();
        broker._server = Process.Start(
            new ProcessStartInfo("nats-server", ["-js", "-a", "127.0.0.1", "-p", "-1", "-sd", broker._folder.FullName])
            {
                RedirectStandardError = true,
            }
        );
        string line;
        while (!(line = await broker._server.StandardError.ReadLineAsync()).Contains("client connections on"))
        {
            continue;
        }
        broker.Client = new NatsConnection(new NatsOpts { Url = line.Split(' ')[^1], RetryOnInitialConnect = true });
        await Subjects.EnsureStreamsAsync(new NatsJSContext(broker.Client), default);
        return broker;
    }

    public IHost Worker(Plan plan)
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
}
