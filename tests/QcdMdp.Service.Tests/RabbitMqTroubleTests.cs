using System.Text;
using System.Text.Json.Nodes;
using RabbitMQ.Client;

namespace QcdMdp.Service.Tests;

/// <summary>
/// Odd messages, limits, and a second worker. The tests share one server, each under a prefix of its own.
/// </summary>
public sealed class RabbitMqTroubleTests(RabbitServer server) : IClassFixture<RabbitServer>, IAsyncLifetime
{
    private const string Request = """{"key":"a","step":0,"state":0}""";

    private readonly TempFolder _folder = new();
    private readonly RabbitDeployment _rabbit = new(server);
    private int _replaced;

    public ValueTask InitializeAsync()
    {
        LongTests.SkipUnlessAsked();
        return new(server.StartAsync());
    }

    public ValueTask DisposeAsync()
    {
        _folder.Dispose();
        return _rabbit.DisposeAsync();
    }

    [Fact]
    public async Task Headers_that_the_client_cannot_read_are_passed_over_and_the_trace_among_them_is_kept()
    {
        const string Parent = "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01";
        using var worker = await StartWorkerAsync();
        var headers = new Dictionary<string, object>
        {
            ["price"] = 0.0000123456789m,
            ["nested"] = new Dictionary<string, object>
            {
                ["list"] = new List<object> { 1, 2.5, true, null },
            },
            ["TraceParent"] = Parent,
        };

        // This client cannot write a decimal with over 28 places either, so the scale is raised on the way.
        using var relay = new Relay(new Uri(server.Url).Authority)
        {
            Tamper = bytes => Replace(bytes.Span, "priceD\u000D"u8, 32),
        };
        await using var connection = await new ConnectionFactory
        {
            Uri = new($"amqp://{relay.Address}"),
        }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        await channel.BasicPublishAsync(
            $"{_rabbit.Prefix}.in",
            "a",
            mandatory: false,
            new BasicProperties { Headers = headers },
            Encoding.UTF8.GetBytes(Request)
        );

        await DecisionsAsync(1);
        Assert.Equal(Parent, Assert.Single(await _rabbit.ReadDecisionsAsync(default)).TraceParent);
        Assert.Equal(1, _replaced);
    }

    [Fact]
    public async Task A_standby_with_no_state_leaves_the_turn_to_a_worker_that_only_lost_its_connection()
    {
        var load = new Load(4000);
        using var worker = await StartWorkerAsync();
        await _rabbit.SendAsync(load.Messages[..2000]);
        await DecisionsAsync(2000);
        using var standby = Qcdmdp(["run", .. _rabbit.Arguments]);
        await standby.SaysAsync("waits as a standby");

        // The standby is the first to reach the broker again.
        worker.Signal("STOP");
        await server.KillAndStartAsync();
        await standby.SaysAsync("The broker is unavailable");
        await _rabbit.SendAsync(load.Messages[2000..]);
        worker.Signal("CONT");

        await RabbitMqCrashTests.AssertPromiseKeptAsync(_rabbit, load);
        Assert.Contains("Stopped after 0 decisions", (await standby.StopWorkerAsync()).Error);
    }

    [Fact]
    public async Task A_standby_reads_the_notes_although_the_broker_says_that_there_are_none()
    {
        using var worker = await StartWorkerAsync();
        await _rabbit.SendAsync([("a", Request)]);
        await DecisionsAsync(1);
        await worker.StopWorkerAsync();

        // The answer to a queue's declaration is class 50, method 11, the name, and four bytes of length.
        var name = Encoding.UTF8.GetBytes($"{_rabbit.Prefix}.handover");
        byte[] answer = [0, 50, 0, 11, (byte)name.Length, .. name, 0, 0, 0];
        using var relay = new Relay(new Uri(server.Url).Authority)
        {
            TamperWithAnswer = bytes =>
            {
                if (bytes.Span.IndexOf(answer) is var start and >= 0)
                {
                    bytes.Span[start + answer.Length] = 0;
                    _replaced++;
                }
            },
        };
        using var standby = Qcdmdp([
            "run",
            "--source",
            "rabbitmq",
            "--rabbitmq-prefix",
            _rabbit.Prefix,
            "--rabbitmq-url",
            $"amqp://{relay.Address}",
        ]);

        await standby.SaysAsync("waits as a standby");
        Assert.True(_replaced > 0);
    }

    [Fact]
    public async Task The_outbox_of_release_1_1_goes_out_under_its_own_id()
    {
        File.Copy(SeasonalFixture.Stored("r11-rabbitmq-outbox-state.db"), _folder["state.db"]);
        await using var usual = new RabbitDeployment(server) { Prefix = "qcdmdp" };
        await QcdmdpAsync(0, ["redrive", .. usual.Arguments]);

        using var worker = Qcdmdp([
            "run",
            "--scenario",
            "config/adaptive.json",
            "--state",
            _folder.Root,
            .. usual.Arguments,
        ]);

        await Eventually.Holds(async () => (await usual.ReadDecisionsAsync(default)).Count > 0);
        Assert.Equal("0bbf8a63becf925c-1", Assert.Single(await usual.ReadDecisionsAsync(default)).Id);
    }

    [Fact]
    public async Task Listing_dead_letters_neither_uses_up_their_deliveries_nor_changes_their_order()
    {
        const int Letters = 25;
        await using var channel = await _rabbit.OpenChannelAsync();
        var limited = new Dictionary<string, object> { ["x-queue-type"] = "quorum", ["x-delivery-limit"] = 2 };
        await channel.QueueDeclareAsync(
            $"{_rabbit.Prefix}.dead",
            durable: true,
            exclusive: false,
            autoDelete: false,
            limited
        );
        using var worker = await StartWorkerAsync();
        var bodies = Enumerable.Range(1, Letters).Select(step => $"junk {step}").ToList();
        await _rabbit.SendAsync(bodies.Select(body => ("a", body)));
        await Eventually.Holds(async () => await _rabbit.CountAsync("dead") == Letters);

        for (var listing = 0; listing < 5; listing++)
        {
            var listed = await QcdmdpAsync(0, ["redrive", "--all", "--json", .. _rabbit.Arguments]);
            Assert.Equal(bodies, JsonNode.Parse(listed.Output).AsArray().Select(letter => (string)letter["body"]));
        }
    }

    [Fact]
    public async Task A_limit_on_connections_is_waited_out_and_an_unknown_virtual_host_is_refused()
    {
        await server.ControlAsync("add_vhost", "full");
        await server.ControlAsync("set_permissions", "-p", "full", "guest", ".*", ".*", ".*");
        await server.ControlAsync("set_vhost_limits", "-p", "full", """{"max-connections":0}""");

        using var worker = Qcdmdp("run", "--source", "rabbitmq", "--rabbitmq-url", $"{server.Url}/full");
        var refused = await QcdmdpAsync(2, "run", "--source", "rabbitmq", "--rabbitmq-url", $"{server.Url}/none");

        await worker.SaysAsync("connection limit");
        await worker.StopWorkerAsync();
        Assert.Contains("Check the virtual host", refused.Error);
    }

    private void Replace(Span<byte> bytes, ReadOnlySpan<byte> ending, byte last)
    {
        if (bytes.IndexOf(ending) is var start and >= 0)
        {
            bytes[start + ending.Length - 1] = last;
            _replaced++;
        }
    }

    private Task DecisionsAsync(int count) =>
        Eventually.Holds(async () => (await _rabbit.ReadDecisionsAsync(default)).Count >= count);

    private async Task<Running> StartWorkerAsync()
    {
        using var page = new StatusPage();
        var worker = Qcdmdp(["run", "--state", _folder.Root, .. _rabbit.Arguments, .. page.Arguments]);
        await page.ReadyAsync(worker);
        return worker;
    }
}
