using QcdMdp.Hosting.Transport;
using QcdMdp.Nats.Delivery;
using static QcdMdp.Delivery.Tests.Outcomes;

namespace QcdMdp.Delivery.Tests;

/// <summary>After a move between a lone worker and a cluster, what the other has already published.</summary>
public class PredecessorTests
{
    private readonly FakeBroker _broker = new(Mischief.None, new BrokerHabits());

    [Fact]
    public async Task There_are_none_until_one_has_published() => Assert.Null(await ReadAsync(0, 1));

    [Fact]
    public async Task A_lone_workers_decisions_and_dead_letters_each_count_as_far_as_they_got()
    {
        await PublishAsync(partition: null, Rejected(MessageAt(1)), Decided(MessageAt(2)), Decided(MessageAt(3)));

        var lone = await ReadAsync([null]);

        Assert.Equal((3, 0), (lone.AnsweredThrough("e"), lone.AnsweredThrough("other")));
        Assert.True(lone.HavePublished(Decided(MessageAt(3))));
        Assert.True(lone.HavePublished(Rejected(MessageAt(1))));
        Assert.False(lone.HavePublished(Decided(MessageAt(4))));
        Assert.False(lone.HavePublished(Rejected(MessageAt(2))));
        Assert.False(lone.HavePublished(Decided(MessageAt(3, epoch: "other"))));
        Assert.False(lone.HavePublished(Decided(MessageAt(3)) with { Number = 2 }));
    }

    [Fact]
    public async Task Each_partition_counts_only_for_its_own_subjects()
    {
        static Outcome In(int partition, long position) =>
            Decided(MessageAt(position, subject: $"qcdmdp.part.{partition}.a"));

        await PublishAsync(partition: 0, In(partition: 0, position: 2));
        await PublishAsync(partition: 1, In(partition: 1, position: 9));

        var cluster = await ReadAsync(0, 1, 2);

        Assert.Equal(9, cluster.AnsweredThrough("e"));
        Assert.Equal(
            [false, true, false, false],
            Enumerable.Range(0, 4).Select(partition => cluster.HavePublished(In(partition, position: 5)))
        );
    }

    private Task<Predecessors> ReadAsync(params int?[] partitions) =>
        Predecessors.ReadAsync(_broker, FakeBroker.Names, partitions, default);

    private async Task PublishAsync(int? partition, params Outcome[] outcomes) =>
        await new PresentSink(_broker, "worker", partition).PublishAsync(outcomes, default);
}
