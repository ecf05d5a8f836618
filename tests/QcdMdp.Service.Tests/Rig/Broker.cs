using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace QcdMdp.Service.Tests.Rig;

/// <summary>A broker of one server or three, on a shipped configuration, and a client of it.</summary>
internal sealed class Broker : IAsyncDisposable
{
    public const string In = "QCDMDP_IN";
    public const string Out = "QCDMDP_OUT";
    public const string Dead = "QCDMDP_DEAD";
    public const string State = "QCDMDP_STATE";

    /// <summary>Few enough for the server to take before the next are sent.</summary>
    private const int MessagesPerBurst = 5000;

    private NatsConnection _client;

    private Broker(NatsServer[] servers) => Servers = servers;

    public NatsServer[] Servers { get; }

    public string Url => string.Join(',', Servers.Select(server => server.Url));

    public NatsJSContext JetStream => new(_client);

    /// <summary>The command line of a worker on this broker.</summary>
    public string[] WorkerArguments => ["run", "--source", "nats", "--nats-url", Url];

    public static async Task<Broker> StartAsync(string configuration = "nats.conf", params string[] moreArguments)
    {
        var broker = new Broker([new NatsServer(configuration, moreArguments)]);
        await broker.ResumeAsync();
        return broker;
    }

    public static async Task<Broker> StartThreeAsync(string configuration = "nats.conf")
    {
        string[] routes = [.. Enumerable.Range(0, 3).Select(_ => $"nats://127.0.0.1:{Ports.Next()}")];
        NatsServer Member(string route, int index) =>
            new(
                configuration,
                [
                    "--name",
                    $"n{index}",
                    "--cluster_name",
                    "test",
                    "--cluster",
                    route,
                    "--routes",
                    string.Join(',', routes),
                ]
            );

        var broker = new Broker([.. routes.Select(Member)]);
        await broker.ResumeAsync();
        return broker;
    }

    public Running StartWorker(params string[] moreArguments) => Qcdmdp([.. WorkerArguments, .. moreArguments]);

    /// <summary>Has a worker create the streams, and ends it. It runs in this process, which is much quicker.</summary>
    public async Task CreateStreamsAsync()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddCommandLine([
            "QcdMdp:Source=nats",
            $"QcdMdp:Nats:Url={Url}",
            $"QcdMdp:Scenario={UsualScenario.Path}",
        ]);
        builder.Services.AddQcdMdp(builder.Configuration).AddQcdMdpNats(builder.Configuration);
        using var worker = builder.Build();
        await worker.StartAsync();
        await HoldsAsync(Dead, 0);
        await worker.StopAsync();
    }

    public void Kill()
    {
        foreach (var server in Servers)
        {
            server.Process.Kill();
        }
    }

    /// <summary>Stops a single server in good order, and starts it on another configuration.</summary>
    public async Task RestartAsync(string configuration)
    {
        Servers[0].Process.Signal("INT");
        await Eventually.Holds(() => Servers[0].Process.HasExited);
        Servers[0].Configuration = configuration;
        await ResumeAsync();
    }

    public async Task ResumeAsync()
    {
        await Task.WhenAll(Servers.Select(server => server.StartAsync()));
        await (_client?.DisposeAsync() ?? default);
        _client = new NatsConnection(new NatsOpts { Url = Url, RequestTimeout = TimeSpan.FromSeconds(10) });
    }

    public async Task<StreamInfo> InfoAsync(string stream) => (await JetStream.GetStreamAsync(stream)).Info;

    /// <returns>−1 while the stream does not exist, or has no leader.</returns>
    public async Task<long> CountAsync(string stream)
    {
        try
        {
            return (await InfoAsync(stream)).State.Messages;
        }
        catch (NatsException)
        {
            return -1;
        }
    }

    public Task HoldsAsync(string stream, long count) =>
        Eventually.Holds(async () => await CountAsync(stream) >= count, $"{stream} holds {count}");

    /// <summary>Waits until a worker has finished with every message up to this position.</summary>
    public Task AcknowledgedAsync(long position)
    {
        // A worker that had committed them all before its restart has nothing left to acknowledge.
        bool IsThere(INatsJSConsumer consumer) =>
            consumer.Info.AckFloor.StreamSeq == (ulong)position
            || consumer.Info.Config.OptStartSeq == (ulong)position + 1;

        return Eventually.Holds(
            async () => await JetStream.ListConsumersAsync(In).AnyAsync(IsThere),
            $"message {position} is acknowledged"
        );
    }

    public async Task ChangeAsync(string stream, Func<StreamConfig, StreamConfig> change) =>
        await JetStream.UpdateStreamAsync(change((await InfoAsync(stream)).Config));

    /// <summary>Makes the output refuse messages beyond a count, or −1 for no limit.</summary>
    public Task LimitOutputAsync(long messages) =>
        ChangeAsync(Out, config => config with { MaxMsgs = messages, Discard = StreamConfigDiscard.New });

    /// <summary>
    /// As after a long outage: only the worker's own checks can keep a decision from going out twice.
    /// </summary>
    public Task ForgetDuplicatesAsync() =>
        ChangeAsync(Out, config => config with { DuplicateWindow = TimeSpan.FromMilliseconds(100) });

    public async Task ChangeLeaderAsync(string stream) =>
        await _client.RequestAsync<string, string>($"$JS.API.STREAM.LEADER.STEPDOWN.{stream}", "");

    public async Task SendAsync(IEnumerable<(string Token, string Body)> messages, string prefix = "qcdmdp")
    {
        // The stream of dead letters is the last that a worker creates.
        await HoldsAsync($"{prefix.ToUpperInvariant()}_DEAD", 0);
        var input = $"{prefix.ToUpperInvariant()}_IN";
        async Task<long> LastSequenceAsync() => (long)(await InfoAsync(input)).State.LastSeq;

        var sent = await LastSequenceAsync();
        foreach (var burst in messages.Chunk(MessagesPerBurst))
        {
            foreach (var (token, body) in burst)
            {
                await _client.PublishAsync($"{prefix}.in.{token}", body);
            }

            sent += burst.Length;
            await Eventually.Holds(async () => await LastSequenceAsync() >= sent);
        }
    }

    public async Task<List<(string Subject, string Body, NatsHeaders Headers)>> ReadAsync(string stream)
    {
        var count = await CountAsync(stream);
        var messages = new List<(string, string, NatsHeaders)>();
        var settings = new ConsumerConfig { AckPolicy = ConsumerConfigAckPolicy.None };
        var consumer = await JetStream.CreateConsumerAsync(stream, settings);
        var pull =
            consumer.Info.Config.MaxBatch > 0
                ? new NatsJSConsumeOpts { MaxMsgs = consumer.Info.Config.MaxBatch }
                : null;
        await foreach (var message in consumer.ConsumeAsync<byte[]>(opts: pull).Take((int)count))
        {
            messages.Add((message.Subject, Encoding.UTF8.GetString(message.Data ?? []), message.Headers));
        }

        return messages;
    }

    public async ValueTask DisposeAsync()
    {
        await (_client?.DisposeAsync() ?? default);
        foreach (var server in Servers)
        {
            server.Dispose();
        }
    }
}
