using System.Text;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

// Each test runs several servers and workers, and the machine has few cores.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace QcdMdp.Service.Tests;

/// <summary>A real nats-server on loopback, on a shipped configuration, and a client of it.</summary>
internal sealed class Broker : IAsyncDisposable
{
    public const string In = "QCDMDP_IN";
    public const string Out = "QCDMDP_OUT";
    public const string Dead = "QCDMDP_DEAD";

    private readonly TempFolder _folder = new();
    private readonly int _port = FreePort();
    private string[] _arguments;
    private Running _server;
    private NatsConnection _client;

    public string Url => $"nats://127.0.0.1:{_port}";

    public NatsJSContext JetStream => new(_client);

    public static async Task<Broker> StartAsync(string configuration = "nats.conf", params string[] more)
    {
        Tool("nats-server");
        var broker = new Broker();
        broker._arguments =
        [
            "-c",
            Repository.File($"config/service/{configuration}"),
            "-p",
            $"{broker._port}",
            .. more,
        ];
        await broker.ResumeAsync();
        return broker;
    }

    public void Kill() => _server.Kill();

    public async Task ResumeAsync()
    {
        _server = new Running(Tool("nats-server"), _arguments, _folder.Root);
        await _server.SaysAsync("Server is ready");
        await (_client?.DisposeAsync() ?? default);
        _client = new NatsConnection(new NatsOpts { Url = Url, RequestTimeout = TimeSpan.FromSeconds(30) });
    }

    public async Task<long> CountAsync(string stream)
    {
        try
        {
            return (await JetStream.GetStreamAsync(stream)).Info.State.Messages;
        }
        catch (NatsJSApiException)
        {
            return -1;
        }
    }

    public Task HoldsAsync(string stream, long count) =>
        Eventually.Holds(async () => await CountAsync(stream) >= count, $"{stream} holds {count}");

    public async Task SendAsync(IEnumerable<(string Token, string Body)> messages)
    {
        await HoldsAsync(Dead, 0);
        var count = await CountAsync(In);
        foreach (var some in messages.Chunk(5000))
        {
            foreach (var (token, body) in some)
            {
                await _client.PublishAsync("qcdmdp.in." + token, body);
            }
            await HoldsAsync(In, count += some.Length);
        }
    }

    public async Task<List<(string Subject, string Body, NatsHeaders Headers)>> ReadAsync(string stream)
    {
        var count = await CountAsync(stream);
        var messages = new List<(string, string, NatsHeaders)>();
        var consumer = await JetStream.CreateConsumerAsync(
            stream,
            new ConsumerConfig { AckPolicy = ConsumerConfigAckPolicy.None }
        );
        await foreach (var message in consumer.ConsumeAsync<byte[]>().Take((int)count))
        {
            messages.Add((message.Subject, Encoding.UTF8.GetString(message.Data ?? []), message.Headers));
        }
        return messages;
    }

    public async ValueTask DisposeAsync()
    {
        await _client.DisposeAsync();
        _server.Dispose();
        _folder.Dispose();
    }
}
