namespace QcdMdp.Service.Tests;

/// <summary>A broker of three servers elects new leaders under a worker's feet.</summary>
[Collection(typeof(Alone))]
public class LeaderChangeTests
{
    [Theory]
    [InlineData("a lone worker")]
    [InlineData("a cluster")]
    public async Task New_leaders_in_the_middle_of_batches_reorder_nothing_for(string worker)
    {
        LongTests.SkipUnlessAsked();
        var isCluster = worker == "a cluster";
        var load = new Load(24_000);
        using var folder = new TempFolder();
        using var redis = new RedisServer();
        await redis.StartAsync();
        await using var broker = await Broker.StartThreeAsync(isCluster ? "nats-cluster.conf" : "nats.conf");
        await broker.CreateStreamsAsync();
        await broker.SendAsync(load.Messages);

        using var running = isCluster
            ? broker.StartWorker("--redis", redis.Address, "--cluster-port", $"{Ports.Next()}")
            : broker.StartWorker("--state", folder.Root);
        foreach (var (published, stream) in new[] { (1, Broker.Out), (8000, Broker.State), (14_000, Broker.Out) })
        {
            await broker.HoldsAsync(Broker.Out, published);
            await broker.ChangeLeaderAsync(stream);
        }

        await broker.HoldsAsync(Broker.Out, load.Messages.Length);
        await load.AssertDecidedOnceAndInOrderAsync(broker);
    }
}
