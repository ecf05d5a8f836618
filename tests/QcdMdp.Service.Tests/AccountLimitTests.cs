using NATS.Client.Core;

namespace QcdMdp.Service.Tests;

/// <summary>A NATS server that is set up as a hosted one may be.</summary>
public sealed class AccountLimitTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public AccountLimitTests() => LongTests.SkipUnlessAsked();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("jetstream { store_dir: data, limits { max_ack_pending: 50, max_request_batch: 20 } }")]
    [InlineData(
        """
            jetstream { store_dir: data }
            no_auth_user: a
            accounts { A {
              users: [{ user: a }]
              jetstream { max_file: 100MB, max_bytes_required: true, max_ack_pending: 100 }
            } }
            """
    )]
    public async Task The_worker_keeps_within_the_limits(string settings)
    {
        var load = new Load(2000);
        await using var broker = await Broker.StartAsync(Configuration(settings));
        using var worker = broker.StartWorker();

        await broker.SendAsync(load.Messages);

        await broker.HoldsAsync(Broker.Out, load.Messages.Length);
        await load.AssertDecidedOnceAndInOrderAsync(broker);
        Assert.DoesNotContain("cannot give old messages", worker.Error);
    }

    [Fact]
    public async Task A_missing_permission_is_named()
    {
        const string Settings = """
            jetstream { store_dir: data }
            no_auth_user: a
            authorization { users: [{ user: a, permissions { publish { deny: "qcdmdp.out.>" } } }] }
            """;
        await using var broker = await Broker.StartAsync(Configuration(Settings));
        using var worker = broker.StartWorker();

        await broker.SendAsync([("a", """{"key":"a","step":0,"state":0}""")]);

        await worker.SaysAsync("Permissions Violation for Publish to \"qcdmdp.out.a\"");
    }

    [Fact]
    public async Task A_server_that_wants_the_TLS_handshake_first_gets_it()
    {
        Assert.SkipWhen(
            (await new Running(Tool("nats-server"), ["-v"]).EndsAsync(0)).Output.Contains("v2.9."),
            "It came with 2.10."
        );
        var (certificate, key) = TestCertificate.WriteTo(_folder);
        using var page = new StatusPage();
        using var server = new NatsServer(
            Configuration(
                $$"""
                jetstream { store_dir: data }
                tls { cert_file: "{{certificate}}", key_file: "{{key}}", handshake_first: true }
                """
            )
        );
        await server.StartAsync();

        using var worker = new Running(
            "dotnet",
            [Program, "run", "--source", "nats", "--nats-url", server.Url, .. page.Arguments],
            folder: null,
            ("QcdMdp__Nats__CaFile", certificate)
        );

        await page.ReadyAsync(worker);
        await worker.StopWorkerAsync();
    }

    [Fact]
    public async Task A_full_replicated_output_says_so_and_goes_on_as_soon_as_there_is_room()
    {
        var load = new Load(600);
        await using var broker = await Broker.StartThreeAsync();
        await broker.CreateStreamsAsync();

        // Longer than the test waits, so a refused id that the broker remembers must not hold the worker up.
        await broker.ChangeAsync(Broker.Out, config => config with { DuplicateWindow = TimeSpan.FromMinutes(30) });
        await broker.LimitOutputAsync(100);
        using var worker = broker.StartWorker("--state", _folder["state"]);
        await broker.SendAsync(load.Messages);
        await worker.SaysAsync("maximum messages exceeded");

        await broker.LimitOutputAsync(-1);

        await broker.HoldsAsync(Broker.Out, load.Messages.Length);
        await load.AssertDecidedOnceAndInOrderAsync(broker);
        Assert.DoesNotContain("no stream takes", worker.Error);
    }

    [Fact]
    public async Task A_trace_header_is_read_in_any_letter_case()
    {
        const string Parent = "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01";
        await using var broker = await Broker.StartAsync();
        await broker.CreateStreamsAsync();
        using var worker = broker.StartWorker();

        await broker.JetStream.PublishAsync(
            "qcdmdp.in.a",
            """{"key":"a","step":0,"state":0}""",
            headers: new NatsHeaders { ["Traceparent"] = Parent }
        );

        await broker.HoldsAsync(Broker.Out, 1);
        Assert.Equal(Parent, Assert.Single(await broker.ReadAsync(Broker.Out)).Headers["traceparent"]);
    }

    private string Configuration(string settings) => _folder.Write("own.conf", $"listen: 127.0.0.1:4222\n{settings}\n");
}
