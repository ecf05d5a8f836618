using System.Diagnostics;
using System.Text.RegularExpressions;

namespace QcdMdp.Service.Tests;

public sealed partial class ClusterTests : IAsyncLifetime
{
    private const int Partitions = 16;

    private readonly TempFolder _folder = new();
    private readonly int _redisPort = FreePort();
    private readonly List<Running> _started = [];
    private Broker _broker;

    public ValueTask InitializeAsync() => default;

    public async ValueTask DisposeAsync()
    {
        foreach (var process in _started)
        {
            process.Dispose();
        }
        await (_broker?.DisposeAsync() ?? default);
        _folder.Dispose();
    }

    [Theory]
    [InlineData("a worker is killed")]
    [InlineData("a worker is frozen and thawed")]
    [InlineData("a third worker joins")]
    [InlineData("redis is killed and restarted")]
    public async Task Each_decision_is_published_once_and_in_order_when(string upset)
    {
        var load = new Load(200_000);
        _broker = await Broker.StartAsync("nats-cluster.conf");
        var redis = await RedisAsync();
        List<Running> workers = [Worker(), Worker()];
        await SharedEvenlyAsync(workers);

        var sending = _broker.SendAsync(load.Messages[..150_000]);
        await _broker.HoldsAsync(Broker.Out, 30_000);
        var victim = workers[0];
        var clock = Stopwatch.StartNew();
        if (upset.Contains("third"))
        {
            workers.Add(Worker());
        }
        else if (upset.Contains("redis"))
        {
            redis.Kill();
            await victim.SaysAsync("The store is unavailable");
            await RedisAsync();
        }
        else
        {
            victim.Signal(upset.Contains("frozen") ? "STOP" : "KILL");
            workers.Remove(victim);
        }

        await SharedEvenlyAsync(workers);
        TestContext.Current.TestOutputHelper.WriteLine(
            $"When {upset}, every partition has an owner again after {clock.Elapsed.TotalSeconds:F1} s."
        );
        if (upset.Contains("frozen"))
        {
            victim.Signal("CONT");
        }
        await sending;
        await _broker.SendAsync(load.Messages[150_000..]);
        await _broker.HoldsAsync(Broker.Out, load.Messages.Length);

        if (upset.Contains("frozen"))
        {
            Assert.Contains("put out of the cluster", (await victim.EndsAsync(1)).Error);
        }
        foreach (var worker in workers)
        {
            worker.Signal("TERM");
            Assert.DoesNotContain("Stopped after 0 ", (await worker.EndsAsync(0)).Error);
        }

        await load.AssertDecidedOnceAndInOrderAsync(_broker);
    }

    [Fact]
    public async Task A_broker_without_partitions_is_refused()
    {
        _broker = await Broker.StartAsync();

        Assert.Contains("nats-cluster.conf", (await Worker().EndsAsync(2)).Error);
    }

    [Fact]
    public async Task Another_scenario_is_refused_and_a_killed_last_worker_can_be_replaced()
    {
        _broker = await Broker.StartAsync("nats-cluster.conf");
        await RedisAsync();
        var first = Worker();
        await SharedEvenlyAsync([first]);

        Assert.Contains(
            "belongs to another scenario",
            (await Worker("--scenario", "config/adaptive.json").EndsAsync(2)).Error
        );
        first.Kill();
        await SharedEvenlyAsync([Worker()]);
    }

    [GeneratedRegex(@"(Took|Let go of) partition (\d+)")]
    private static partial Regex Handover();

    private static Task SharedEvenlyAsync(List<Running> workers) =>
        Eventually.Holds(() =>
        {
            Assert.All(workers, worker => Assert.False(worker.HasExited, worker.Error));
            var shares = workers
                .Select(worker =>
                    Handover()
                        .Matches(worker.Error)
                        .GroupBy(line => line.Groups[2].Value)
                        .Where(lines => lines.Sum(line => line.Groups[1].Value == "Took" ? 1 : -1) > 0)
                        .Select(lines => lines.Key)
                        .ToArray()
                )
                .ToArray();
            return shares.SelectMany(share => share).Distinct().Count() == Partitions
                && shares.Sum(share => share.Length) == Partitions
                && shares.All(share => share.Length >= Partitions / workers.Count);
        });

    private async Task<Running> RedisAsync()
    {
        var redis = new Running(
            Tool("redis-server"),
            [Repository.File("config/service/redis.conf"), "--port", $"{_redisPort}"],
            _folder.Root
        );
        _started.Add(redis);
        await Eventually.Holds(() => redis.Output.Contains("Ready to accept connections"));
        return redis;
    }

    private Running Worker(params string[] more)
    {
        _started.Add(
            Qcdmdp([
                "run",
                "--source",
                "nats",
                "--nats-url",
                _broker.Url,
                "--redis",
                $"127.0.0.1:{_redisPort}",
                "--cluster-port",
                $"{FreePort()}",
                .. more,
            ])
        );
        return _started[^1];
    }
}
