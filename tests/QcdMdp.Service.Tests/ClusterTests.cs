using System.Diagnostics;
using System.Text.RegularExpressions;

namespace QcdMdp.Service.Tests;

[Collection(typeof(Alone))]
public sealed partial class ClusterTests : IAsyncLifetime
{
    private const int Partitions = 16;

    private readonly RedisServer _redis = new();
    private readonly List<Running> _started = [];
    private Broker _broker;

    public async ValueTask InitializeAsync()
    {
        LongTests.SkipUnlessAsked();
        _broker = await Broker.StartAsync("nats-cluster.conf");
    }

    public async ValueTask DisposeAsync()
    {
        _started.ForEach(worker => worker.Dispose());
        await (_broker?.DisposeAsync() ?? default);
        _redis.Dispose();
    }

    [Theory]
    [InlineData("a worker is killed")]
    [InlineData("a worker is frozen and thawed")]
    [InlineData("a third worker joins")]
    [InlineData("redis is killed and restarted")]
    public async Task Each_decision_is_published_once_and_in_order_when(string upset)
    {
        var load = new Load(200_000);
        var isFreeze = upset.Contains("frozen");
        await _redis.StartAsync();
        List<Running> workers = [StartWorker(), StartWorker()];
        await SharedEvenlyAsync(workers);

        var sending = _broker.SendAsync(load.Messages[..150_000]);
        await _broker.HoldsAsync(Broker.Out, 30_000);
        var victim = workers[0];
        var clock = Stopwatch.StartNew();
        await UpsetAsync(upset, workers);
        await SharedEvenlyAsync(workers);
        TestContext.Current.TestOutputHelper.WriteLine(
            $"When {upset}, every partition has an owner again after {clock.Elapsed.TotalSeconds:F1} s."
        );
        if (isFreeze)
        {
            victim.Signal("CONT");
        }

        await sending;
        await _broker.SendAsync(load.Messages[150_000..]);
        await _broker.HoldsAsync(Broker.Out, load.Messages.Length);

        if (isFreeze)
        {
            Assert.Contains("put out of the cluster", (await victim.EndsAsync(1)).Error);
        }

        foreach (var worker in workers)
        {
            Assert.DoesNotContain("Stopped after 0 ", (await worker.StopWorkerAsync()).Error);
        }

        await load.AssertDecidedOnceAndInOrderAsync(_broker);
    }

    [Fact]
    public async Task Events_close_periods_in_every_partition_also_when_a_worker_is_killed()
    {
        var load = new EventLoad(keys: 200, days: 20);
        var half = load.Messages.Length / 2;
        await _redis.StartAsync();
        List<Running> workers = [StartWorker(EventLoad.Arguments), StartWorker(EventLoad.Arguments)];
        await SharedEvenlyAsync(workers);

        await _broker.SendAsync(load.Messages[..half]);
        await _broker.HoldsAsync(Broker.Out, load.Decisions / 10);
        workers[0].Kill();
        await _broker.SendAsync(load.Messages[half..]);

        // The last day is closed by one tick, which only one partition is sent.
        await _broker.HoldsAsync(Broker.Out, load.Decisions);
        await load.AssertDecidedOnceAndInOrderAsync(_broker);
    }

    [Fact]
    public async Task After_redis_is_rolled_back_nothing_is_repeated_and_failover_still_works()
    {
        var load = new Load(15_000);
        using var page = new StatusPage();
        await _broker.CreateStreamsAsync();
        await _broker.ForgetDuplicatesAsync();
        await _redis.StartAsync();
        var survivor = StartWorker(page.Arguments);
        await _broker.SendAsync(load.Messages[..5000]);
        await _broker.HoldsAsync(Broker.Out, 5000);
        var backup = await _redis.DumpAsync();
        var victim = StartWorker();
        await SharedEvenlyAsync([survivor, victim]);
        await _broker.SendAsync(load.Messages[5000..10_000]);
        await _broker.HoldsAsync(Broker.Out, 10_000);

        await _redis.RestoreAsync(backup);
        await survivor.SaysAsync("gone back to an earlier state");
        victim.Kill();
        await _broker.SendAsync(load.Messages[10_000..]);

        await _broker.HoldsAsync(Broker.Out, 15_000);
        await page.ReadyAsync(survivor);
        await load.AssertDecidedOnceAndInOrderAsync(_broker);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Stored_redis_state_still_opens(int version)
    {
        await _redis.RestoreAsync(SeasonalFixture.Stored($"v{version}-redis.rdb"));
        StartWorker("--scenario", "config/paper/n20-p100.json");

        await _broker.SendAsync([("kept", """{"key":"kept","step":1,"state":0}""")]);

        // The key has seen a stock-out at 5. P(demand ≥ 5) is 15/20 after the change, and 1 − 7e⁻² before it.
        var decision = Assert.Single(await DecisionsAsync(1));
        Assert.Equal(0.75 / (1 - (7 * Math.Exp(-2))) / 0.99, decision.Statistic, 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Stored_redis_state_keeps_its_season_and_its_orders_on_the_way(int version)
    {
        await _redis.RestoreAsync(SeasonalFixture.Stored($"v{version}-seasonal-redis.rdb"));
        StartWorker("--scenario", SeasonalFixture.ScenarioPath);

        await _broker.SendAsync(SeasonalFixture.NextSteps.Select(day => (day.Key, ReferenceTrace.Line(day))));

        SeasonalFixture.AssertCarriesOn(version, await DecisionsAsync(SeasonalFixture.NextSteps.Length));
    }

    [Fact]
    public async Task No_piece_of_a_redis_password_with_a_comma_is_shown()
    {
        const string Password = "correct,horse-7";
        await _redis.StartAsync("--requirepass", Password);

        var refused = await _broker.StartWorker("--redis", $"{_redis.Address},password={Password}").EndsAsync(2);
        var worker = new Running(
            "dotnet",
            [Program, .. _broker.WorkerArguments, .. ClusterArguments()],
            folder: null,
            ("QcdMdp__Cluster__RedisPassword", Password)
        );
        _started.Add(worker);
        await SharedEvenlyAsync([worker]);

        Assert.Contains("RedisPassword", refused.Error);
        Assert.DoesNotMatch("correct|horse", refused.Error + worker.Error);
    }

    [Fact]
    public async Task A_broker_without_partitions_is_refused()
    {
        await using var plain = await Broker.StartAsync();

        var refused = await plain.StartWorker(ClusterArguments()).EndsAsync(2);

        Assert.Contains("nats-cluster.conf", refused.Error);
    }

    [Fact]
    public async Task Another_scenario_is_refused_and_a_killed_last_worker_can_be_replaced()
    {
        await _redis.StartAsync();
        var first = StartWorker();
        await SharedEvenlyAsync([first]);

        var refused = await StartWorker("--scenario", "config/adaptive.json").EndsAsync(2);
        Assert.Contains("belongs to another scenario", refused.Error);
        first.Kill();
        await SharedEvenlyAsync([StartWorker()]);
    }

    [GeneratedRegex(@"(?<verb>Took|Let go of) partition (?<partition>\d+)")]
    private static partial Regex Handover();

    // A worker holds the partitions that its log says it took more often than it let go of.
    private static string[] PartitionsOf(Running worker)
    {
        Assert.False(worker.HasExited, worker.Error);
        var balances = Handover()
            .Matches(worker.Error)
            .AggregateBy(
                line => line.Groups["partition"].Value,
                seed: 0,
                (balance, line) => balance + (line.Groups["verb"].Value == "Took" ? 1 : -1)
            );
        return [.. balances.Where(balance => balance.Value > 0).Select(balance => balance.Key)];
    }

    private static Task SharedEvenlyAsync(List<Running> workers) =>
        Eventually.Holds(() =>
        {
            var shares = workers.ConvertAll(PartitionsOf);
            var held = shares.SelectMany(share => share).ToList();
            var isEachHeldOnce = held.Count == Partitions && held.Distinct().Count() == Partitions;
            return isEachHeldOnce && shares.All(share => share.Length >= Partitions / workers.Count);
        });

    private async Task UpsetAsync(string upset, List<Running> workers)
    {
        if (upset.Contains("third"))
        {
            workers.Add(StartWorker());
        }
        else if (upset.Contains("redis"))
        {
            _redis.Kill();
            await workers[0].SaysAsync("The store is unavailable");
            await _redis.StartAsync();
        }
        else
        {
            workers[0].Signal(upset.Contains("frozen") ? "STOP" : "KILL");
            workers.RemoveAt(0);
        }
    }

    private async Task<Decision[]> DecisionsAsync(int count)
    {
        await _broker.HoldsAsync(Broker.Out, count);
        var messages = await _broker.ReadAsync(Broker.Out);
        return ReferenceTrace.Decisions(string.Join('\n', messages.Select(message => message.Body)));
    }

    private string[] ClusterArguments() => ["--redis", _redis.Address, "--cluster-port", $"{Ports.Next()}"];

    private Running StartWorker(params string[] more)
    {
        var worker = _broker.StartWorker([.. ClusterArguments(), .. more]);
        _started.Add(worker);
        return worker;
    }
}
