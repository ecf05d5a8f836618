using System.Text.Json.Nodes;

namespace QcdMdp.Service.Tests;

/// <summary>Moving state into and out of a cluster, and the tools on Redis.</summary>
[Collection(typeof(Alone))]
public sealed class ClusterOperatorTests : IAsyncLifetime
{
    private readonly TempFolder _folder = new();
    private readonly RedisServer _redis = new();
    private Broker _broker;

    private string[] OnRedis => ["--redis", _redis.Address];

    public async ValueTask InitializeAsync()
    {
        LongTests.SkipUnlessAsked();
        await _redis.StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await (_broker?.DisposeAsync() ?? default);
        _redis.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_move_to_a_cluster_and_back_with_backlogs_gives_the_output_of_an_undisturbed_run()
    {
        // Some keys are sent under a token that is not their name.
        var load = new Load(18_000, tokenOf: key => key.EndsWith('7') ? $"shop-{key[^2]}" : key);
        var parts = new Queue<(string, string)[]>(load.Messages.Chunk(3000));
        _broker = await Broker.StartAsync();
        await _broker.CreateStreamsAsync();
        await _broker.ForgetDuplicatesAsync();
        await _broker.SendAsync(parts.Dequeue());
        await WorkUntilAsync(3000, _broker.StartWorker("--state", _folder["lone"]));

        // One backlog is from before the broker maps to partitions, and one from after.
        await _broker.SendAsync(parts.Dequeue());
        await _broker.RestartAsync("nats-cluster.conf");
        await _broker.SendAsync(parts.Dequeue());
        await CopyAsync(_folder["lone"], "redis");
        var member = StartMember();
        await _broker.HoldsAsync(Broker.Out, 9000);
        await QcdmdpAsync(0, ["state", "backup", _folder["backup"], .. OnRedis]);
        await _broker.SendAsync(parts.Dequeue());
        await WorkUntilAsync(12_000, member);

        // The backup is restored, and the cluster catches up from there.
        await _redis.CommandAsync("FLUSHDB");
        await CopyAsync(_folder["backup"], "redis");
        await _broker.SendAsync(parts.Dequeue());
        await WorkUntilAsync(15_000, StartMember());

        await _broker.SendAsync(parts.Dequeue());
        await CopyAsync("redis", _folder["again"]);
        await WorkUntilAsync(18_000, _broker.StartWorker("--state", _folder["again"]));

        await load.AssertDecidedOnceAndInOrderAsync(_broker);
    }

    [Fact]
    public async Task A_key_is_shown_and_reset_and_workers_with_different_scenarios_say_so()
    {
        var shop = File.ReadAllText(UsualScenario.Path);
        var dearer = _folder.Write("dearer.json", shop.Replace("\"shortageCost\": 100", "\"shortageCost\": 200"));
        _broker = await Broker.StartAsync("nats-cluster.conf");
        using var first = StartMember();
        await _broker.SendAsync([("a", ReferenceTrace.Line(new("a", 7, 0, 5, 0)))]);
        await _broker.HoldsAsync(Broker.Out, 1);
        using var second = StartMember("--scenario", dearer);
        await second.SaysAsync("The workers have different scenarios");
        await first.SaysAsync("The workers have different scenarios");
        File.WriteAllText(dearer, shop);
        await first.SaysAsync("All workers have the scenario");

        var before = await QcdmdpAsync(0, ["state", "show", "a", "--json", .. OnRedis]);
        var reset = await QcdmdpAsync(0, ["state", "reset", "a", .. OnRedis]);
        var after = await QcdmdpAsync(0, ["state", "show", "--json", .. OnRedis]);

        Assert.Equal(
            (7, "normal"),
            ((int)JsonNode.Parse(before.Output)[0]["step"], (string)JsonNode.Parse(before.Output)[0]["regime"])
        );
        Assert.Contains("has been returned to its start", reset.Output);
        Assert.Equal(
            (0, 0),
            ((int)JsonNode.Parse(after.Output)[0]["step"], (double)JsonNode.Parse(after.Output)[0]["statistic"])
        );
    }

    [Theory]
    [InlineData(null, "holds no state")]
    [InlineData("junk", "is damaged")]
    [InlineData("""{"Version":99,"Scenario":"adaptive","Partitions":16}""", "format version 99")]
    public async Task Each_tool_refuses_a_redis_that_it_cannot_use_and_changes_nothing(string claim, string message)
    {
        if (claim is not null)
        {
            await _redis.CommandAsync("SET", "qcdmdp:about", claim);
        }

        string[][] tools =
        [
            ["show"],
            ["backup", _folder["target"]],
            ["reset", "a"],
            ["copy", "redis", _folder["target"]],
        ];
        foreach (var tool in tools)
        {
            Assert.Contains(message, (await QcdmdpAsync(2, ["state", .. tool, .. OnRedis])).Error);
        }

        Assert.Equal(claim is null ? "0" : "1", await _redis.CommandAsync("DBSIZE"));
        Assert.False(Directory.Exists(_folder["target"]));
    }

    private Task<Running> CopyAsync(string from, string to) =>
        QcdmdpAsync(0, ["state", "copy", from, to, "--nats-url", _broker.Url, .. OnRedis]);

    private Running StartMember(params string[] more) =>
        _broker.StartWorker([.. OnRedis, "--cluster-port", $"{Ports.Next()}", .. more]);

    private async Task WorkUntilAsync(int decisions, Running worker)
    {
        using (worker)
        {
            await _broker.HoldsAsync(Broker.Out, decisions);
            Assert.DoesNotContain("no longer holds", (await worker.StopWorkerAsync()).Error);
        }
    }
}
