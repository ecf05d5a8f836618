using System.Text.Json.Nodes;

namespace QcdMdp.Service.Tests;

/// <summary>
/// A cluster of one worker, under odd subjects, many periods, and a Redis that loses, moves or evicts.
/// </summary>
[Collection(typeof(Alone))]
public sealed class ClusterTroubleTests : IAsyncLifetime
{
    private const int Partitions = 16;

    private readonly RedisServer _redis = new();
    private Broker _broker;

    public async ValueTask InitializeAsync()
    {
        LongTests.SkipUnlessAsked();
        _broker = await Broker.StartAsync("nats-cluster.conf");
    }

    public async ValueTask DisposeAsync()
    {
        await (_broker?.DisposeAsync() ?? default);
        _redis.Dispose();
    }

    [Fact]
    public async Task Keys_with_dots_in_their_subjects_are_decided_once_and_in_order_through_a_restart()
    {
        var load = new Load(2000, tokenOf: key => key.EndsWith('7') ? $"{key}.5L.x" : key);
        await _redis.StartAsync();
        using (var first = StartWorker())
        {
            await _broker.SendAsync(load.Messages[..1000]);
            await _broker.HoldsAsync(Broker.Out, 1000);
            Assert.Contains("has a dot in its key", (await first.StopWorkerAsync()).Error);
        }

        await _broker.SendAsync(load.Messages[1000..]);
        using var second = StartWorker();

        await _broker.HoldsAsync(Broker.Out, 2000);
        await load.AssertDecidedOnceAndInOrderAsync(_broker);
    }

    [Fact]
    public async Task A_live_period_costs_each_partition_at_most_three_ticks()
    {
        const int Keys = 64;
        const int Periods = 8;
        await _redis.StartAsync();
        using var worker = StartWorker("--scenario", "config/adaptive.json", "--period", "00:00:01");
        await _broker.HoldsAsync(Broker.Dead, 0);
        var start = DateTimeOffset.UtcNow;

        await _broker.SendAsync(
            Enumerable
                .Range(0, Keys)
                .Select(key => ($"k{key}", new TillShop.Event("1", $"k{key}", start, "count", 7).Json))
        );
        await _broker.HoldsAsync(Broker.Out, Keys * Periods);
        await worker.StopWorkerAsync();

        // The worker may take long to start, so the periods are counted, and one is added for that in hand.
        var periods = (await _broker.CountAsync(Broker.Out) / Keys) + 2;
        Assert.InRange(await _broker.CountAsync(Broker.In) - Keys, 1, 3 * Partitions * periods);
    }

    [Theory]
    [InlineData("keys")]
    [InlineData("progress checkpoint")]
    public async Task State_that_is_evicted_is_rebuilt_with_a_warning(string evicted)
    {
        var load = new Load(3000);
        await _redis.StartAsync("--maxmemory", "1gb", "--maxmemory-policy", "allkeys-lru");
        using (var first = StartWorker())
        {
            await _broker.SendAsync(load.Messages[..2000]);
            await _broker.HoldsAsync(Broker.Out, 2000);
            await first.SaysAsync("Redis has the policy allkeys-lru");

            await _redis.CommandAsync(["DEL", .. evicted.Split(' ').Select(name => $"qcdmdp:{{3}}:{name}")]);
            await _broker.SendAsync(load.Messages[2000..]);

            await first.SaysAsync("Redis has lost a part of partition 3");
            await _broker.HoldsAsync(Broker.Out, 3000);
        }

        await load.AssertDecidedOnceAndInOrderAsync(_broker);

        // A server under volatile-lru may evict whatever has an expiry.
        Assert.Contains("expires=0,", await _redis.CommandAsync("INFO", "keyspace"));
    }

    [Fact]
    public async Task After_redis_restarts_empty_the_worker_joins_again_and_rebuilds()
    {
        await _redis.StartAsync("--appendonly", "no");
        using var worker = StartWorker();

        await DecideAroundAsync(async () =>
        {
            _redis.Kill();
            await _redis.StartAsync("--appendonly", "no");
        });

        Assert.Contains("gone back to an earlier state", worker.Error);
    }

    [Fact]
    public async Task After_a_failover_behind_one_address_the_worker_leaves_the_demoted_server()
    {
        using var promoted = new RedisServer();
        await _redis.StartAsync("--repl-diskless-sync-delay", "0");
        await promoted.StartAsync("--replicaof", "127.0.0.1", _redis.Address.Split(':')[1]);
        using var relay = new Relay(_redis.Address);
        using var worker = _broker.StartWorker("--redis", relay.Address, "--cluster-port", $"{Ports.Next()}");

        await DecideAroundAsync(async () =>
        {
            await Eventually.Holds(async () =>
                (await promoted.CommandAsync("INFO", "replication")).Contains("link_status:up")
            );
            await promoted.CommandAsync("REPLICAOF", "NO", "ONE");
            await _redis.CommandAsync("REPLICAOF", "127.0.0.1", promoted.Address.Split(':')[1]);
            relay.Target = promoted.Address;
        });

        Assert.Contains("only on a new connection", worker.Error);
    }

    [Fact]
    public async Task A_server_in_cluster_mode_holds_the_state()
    {
        await _redis.StartAsync(
            "--cluster-enabled",
            "yes",
            "--cluster-port",
            $"{Ports.Next()}",
            "--cluster-announce-ip",
            "127.0.0.1"
        );
        await _redis.CommandAsync("CLUSTER", "ADDSLOTSRANGE", "0", "16383");
        await Eventually.Holds(async () => (await _redis.CommandAsync("CLUSTER", "INFO")).Contains("cluster_state:ok"));
        using var worker = StartWorker();

        await DecideAroundAsync(() => Task.CompletedTask);

        var keys = await QcdmdpAsync(0, "state", "show", "--json", "--redis", _redis.Address);
        Assert.Equal(1000, JsonNode.Parse(keys.Output).AsArray().Count);
    }

    [Fact]
    public async Task Open_periods_of_release_1_1_show_their_clock_and_a_key_can_be_removed()
    {
        using var folder = new TempFolder();
        var mapping = File.ReadAllText(Repository.File("config/service/nats-cluster.conf")).Replace("16", "4");
        File.Copy(Repository.File("config/service/nats.conf"), folder["nats.conf"]);
        await _broker.RestartAsync(folder.Write("four.conf", mapping));
        await _redis.RestoreAsync(SeasonalFixture.Stored("r11-events-redis.rdb"));
        var clock = await QcdmdpAsync(0, "state", "clock", "--redis", _redis.Address);
        using var worker = StartWorker("--scenario", "config/adaptive.json", "--period", "day");

        await QcdmdpAsync(0, "state", "remove", "jam", "--redis", _redis.Address);
        await worker.SaysAsync("'jam' has been removed");
        await _broker.SendAsync([("tick", TillShop.Tick(new(2026, 3, 12, 0, 0, 0, TimeSpan.Zero)))]);
        await _broker.HoldsAsync(Broker.Out, 1);

        // Of 40 of milk, 9 were sold on the first day and 11 on the second.
        var decision = ReferenceTrace.Decisions((await _broker.ReadAsync(Broker.Out))[0].Body)[0];
        Assert.Equal(("milk", 2, 20), (decision.Key, decision.Step, decision.State));
        Assert.Contains("Events have reached 2026-03-11 10:00:00Z", clock.Output);
        Assert.Contains(
            "has no key 'jam'",
            (await QcdmdpAsync(2, "state", "show", "jam", "--redis", _redis.Address)).Error
        );
    }

    private async Task DecideAroundAsync(Func<Task> upset)
    {
        var load = new Load(3000);
        await _broker.SendAsync(load.Messages[..2000]);
        await _broker.HoldsAsync(Broker.Out, 2000);
        await upset();
        await _broker.SendAsync(load.Messages[2000..]);
        await _broker.HoldsAsync(Broker.Out, 3000);
        await load.AssertDecidedOnceAndInOrderAsync(_broker);
    }

    private Running StartWorker(params string[] more) =>
        _broker.StartWorker(["--redis", _redis.Address, "--cluster-port", $"{Ports.Next()}", .. more]);
}
