namespace QcdMdp.Service.Tests;

/// <summary>Connecting to a broker, and what the worker makes of what it finds there.</summary>
public sealed class BrokerTests : IDisposable
{
    private const string Secret = "correct-horse-7";

    private readonly StatusPage _page = new();

    public void Dispose() => _page.Dispose();

    [Fact]
    public async Task Poison_is_dead_lettered_with_its_reason_and_any_key_is_just_a_key()
    {
        await using var broker = await Broker.StartAsync();
        using var worker = broker.StartWorker();
        string[] poison = ["not json é", "", new('x', 1_048_000)];
        string[] keys = ["a.b", "a b", "*", ">", "é"];

        await broker.SendAsync([
            .. poison.Select(body => ("bad", body)),
            .. keys.Select(key => ("any.token", $$"""{"key":"{{key}}","step":0,"state":0}""")),
        ]);

        await broker.HoldsAsync(Broker.Out, keys.Length);
        await broker.HoldsAsync(Broker.Dead, poison.Length);
        var decisions = await broker.ReadAsync(Broker.Out);
        var dead = await broker.ReadAsync(Broker.Dead);
        Assert.Equal(
            keys.Select(key => ("qcdmdp.out.any.token", key)),
            decisions.Select(message => (message.Subject, ReferenceTrace.Decisions(message.Body)[0].Key))
        );
        Assert.Equal(poison[..2], dead[..2].Select(message => message.Body));
        Assert.Contains("not valid JSON", dead[0].Headers["Qcdmdp-Reason"].ToString());
        Assert.Equal("qcdmdp.dead.bad", dead[2].Subject);
        Assert.Equal("1048000", dead[2].Headers["Qcdmdp-Truncated-From"].ToString());
    }

    [Fact]
    public async Task A_key_recovers_from_a_wild_step_and_an_id_is_echoed()
    {
        long[] steps = [1, 2, 2_000_000_000, 3, 4];
        static string Sale(long step) =>
            $$"""{"id":"m{{step}}","key":"a","step":{{step}},"state":3,"action":2,"nextState":3}""";
        await using var broker = await Broker.StartAsync();
        using var worker = broker.StartWorker();

        await broker.SendAsync(steps.Select(step => ("a", Sale(step))));

        await broker.HoldsAsync(Broker.Out, steps.Length);
        await worker.SaysAsync("wild-step");
        var decisions = (await broker.ReadAsync(Broker.Out)).Select(message =>
            ReferenceTrace.Decisions(message.Body)[0]
        );
        Assert.Equal(
            steps.Select(step => (step, $"m{step}")),
            decisions.Select(decision => (decision.Step, decision.Id))
        );
    }

    [Fact]
    public async Task A_wrong_password_is_a_clear_error_and_no_secret_is_shown()
    {
        await using var broker = await Broker.StartAsync("nats.conf", "--user", "shop", "--pass", Secret);
        var wrongUrl = broker.Url.Replace("//", $"//shop:{Secret}-not@");

        var refused = await QcdmdpAsync(2, "run", "--source", "nats", "--nats-url", wrongUrl);
        using var worker = new Running(
            "dotnet",
            [Program, .. broker.WorkerArguments, .. _page.Arguments],
            folder: null,
            ("QcdMdp__Nats__User", "shop"),
            ("QcdMdp__Nats__Password", Secret)
        );
        await _page.ReadyAsync(worker);
        broker.Kill();
        await _page.NotReadyAsync(worker);

        Assert.Contains("refused the credentials", refused.Error);
        string[] shown =
        [
            refused.Error,
            worker.Error,
            await _page.GetAsync("/status"),
            await _page.GetAsync("/metrics"),
        ];
        Assert.All(shown, text => Assert.DoesNotContain(Secret, text));
    }

    [Fact]
    public async Task Readiness_follows_the_broker_while_liveness_stays()
    {
        await using var broker = await Broker.StartAsync();
        broker.Kill();
        using var worker = broker.StartWorker(_page.Arguments);

        await worker.SaysAsync("is unavailable");
        await _page.NotReadyAsync(worker);
        Assert.Equal("live", await _page.GetAsync("/health/live"));
        await broker.ResumeAsync();
        await _page.ReadyAsync(worker);
        broker.Kill();
        await _page.NotReadyAsync(worker);
        await worker.StopWorkerAsync();
    }

    [Fact]
    public async Task On_three_servers_streams_have_three_replicas_and_readiness_needs_two_of_them()
    {
        LongTests.SkipUnlessAsked();
        await using var broker = await Broker.StartThreeAsync();
        using var worker = Qcdmdp(["run", "--source", "nats", "--nats-url", broker.Servers[0].Url, .. _page.Arguments]);
        await _page.ReadyAsync(worker);
        foreach (var stream in new[] { Broker.In, Broker.Out, Broker.Dead, Broker.State })
        {
            Assert.Equal(3, (await broker.InfoAsync(stream)).Config.NumReplicas);
        }

        // The worker's own server stays up, so its connection is sound.
        broker.Servers[1].Process.Kill();
        broker.Servers[2].Process.Kill();
        await _page.NotReadyAsync(worker);
        await broker.Servers[1].StartAsync();
        await _page.ReadyAsync(worker);
    }

    [Fact]
    public async Task More_replicas_than_a_single_server_can_give_are_refused()
    {
        await using var broker = await Broker.StartAsync();

        var refused = await broker.StartWorker("--nats-replicas", "3").EndsAsync(2);

        Assert.Contains("is a single server", refused.Error);
    }

    [Fact]
    public async Task Two_deployments_with_their_own_prefixes_share_a_broker()
    {
        await using var broker = await Broker.StartAsync();
        using var usual = broker.StartWorker();
        using var north = broker.StartWorker("--nats-prefix", "north", "--scenario", "config/adaptive.json");
        var load = new Load(2000);

        await broker.SendAsync(load.Messages);
        await broker.SendAsync(load.Messages[..500], prefix: "north");

        await broker.HoldsAsync(Broker.Out, 2000);
        await broker.HoldsAsync("NORTH_OUT", 500);
        await load.AssertDecidedOnceAndInOrderAsync(broker);
        Assert.Equal(
            load.Messages[..500].Select(message => "north.out." + message.Token),
            (await broker.ReadAsync("NORTH_OUT")).Select(message => message.Subject)
        );
    }

    [Fact]
    public async Task Tls_works_with_the_brokers_authority_and_is_refused_without_it()
    {
        using var folder = new TempFolder();
        var (certificate, key) = TestCertificate.WriteTo(folder);
        await using var broker = await Broker.StartAsync(
            "nats.conf",
            "--tls",
            "--tlscert",
            certificate,
            "--tlskey",
            key
        );
        var url = broker.Url.Replace("nats:", "tls:");
        string[] arguments = ["run", "--source", "nats", "--nats-url", url, .. _page.Arguments];

        Assert.Contains("TLS with the broker", (await QcdmdpAsync(2, arguments)).Error);
        using var worker = new Running("dotnet", [Program, .. arguments], null, ("QcdMdp__Nats__CaFile", certificate));
        await _page.ReadyAsync(worker);
    }

    [Fact]
    public async Task The_plant_over_the_broker_gets_the_decisions_it_gets_in_process_each_time_it_is_run()
    {
        LongTests.SkipUnlessAsked();
        await using var broker = await Broker.StartAsync();
        using var worker = broker.StartWorker();
        string[] plants = ["--items", "3", "--steps", "50", "--change-at", "20", "--nats-url", broker.Url];

        var expected = (await QcdmdpAsync(0, ["run", .. plants])).Output;

        Assert.Equal(expected, (await QcdmdpAsync(0, ["plant", .. plants])).Output);
        Assert.Equal(expected, (await QcdmdpAsync(0, ["plant", .. plants])).Output);
    }
}
