using Microsoft.Extensions.DependencyInjection;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Delivery.Tests;

/// <summary>The worker under 10,000 seeded schedules of faults. A failure names its seed, which repeats it.</summary>
public sealed class SimulationTests : IDisposable
{
    private const int SchedulesPerSetUp = 2500;

    private readonly ServiceProvider _services = new ServiceCollection()
        .AddLogging()
        .AddQcdMdp(_ => { })
        .BuildServiceProvider();

    private WorkerMonitor Monitor => _services.GetRequiredService<WorkerMonitor>();

    public void Dispose() => _services.Dispose();

    [Theory]
    [InlineData("a lone worker whose costs change")]
    [InlineData("a lone worker and a standby")]
    [InlineData("a lone worker with no state")]
    [InlineData("a partition whose costs change")]
    public async Task Each_decision_is_published_once_and_in_order_by(string setUp)
    {
        LongTests.SkipUnlessAsked();
        int? partition = setUp.Contains("partition") ? 3 : null;
        var crashes = 0;
        for (var seed = 0; seed < SchedulesPerSetUp; seed++)
        {
            var mischief = new Mischief(seed);
            var habits = partition is null ? BrokerHabits.ForLoneWorker(mischief) : BrokerHabits.ForPartition(mischief);
            var broker = new FakeBroker(mischief, habits);
            var schedule = new Schedule(mischief, Monitor);

            await schedule.RunAsync(
                workerId => new PresentSink(broker, workerId, partition)
                {
                    Pauses = () => mischief.Random.Next(4) == 0,
                },
                Stores(setUp, mischief)
            );

            var fault = Audit.FindFault(schedule, broker);
            Assert.True(fault is null, $"With seed {seed} and {habits}, a decision is {fault}.");
            crashes += mischief.Crashes;
        }

        Assert.True(crashes > SchedulesPerSetUp, $"Only {crashes} crashes were tried.");
    }

    [Fact]
    public async Task The_same_schedules_find_the_hole_and_the_disorder_of_release_one()
    {
        var faults = new HashSet<string>();
        for (var seed = 0; seed < 200; seed++)
        {
            // The kindest broker: it keeps every message, and remembers every id.
            var mischief = new Mischief(seed);
            var broker = new FakeBroker(mischief, new BrokerHabits { RemembersIds = true });
            var schedule = new Schedule(mischief, Monitor);

            await schedule.RunAsync(_ => new GuessingSink(broker), new FakeStore(mischief));

            faults.Add(Audit.FindFault(schedule, broker));
        }

        Assert.Equal([null, Audit.Lost, Audit.OutOfOrder], faults.Order());
    }

    [Fact]
    public async Task A_broker_that_answers_429_gets_half_as_much_in_flight_until_it_stops()
    {
        var broker = new QueueLimitedBroker(queueLimit: 100);
        var pace = new SendingPace();

        for (var attempt = 0; attempt < 6; attempt++)
        {
            await pace.PublishAsync(broker, [], default);
        }

        Assert.Equal([512, 256, 128, 64, 72, 80], broker.InFlight);
    }

    private static FakeStore[] Stores(string setUp, Mischief mischief)
    {
        if (setUp.Contains("no state"))
        {
            return [null];
        }

        return setUp.Contains("standby") ? [new(mischief), new(mischief)] : [new(mischief)];
    }

    private sealed class QueueLimitedBroker(int queueLimit) : IJetStream
    {
        public List<int> InFlight { get; } = [];

        public Task<Receipts> PublishAsync(IReadOnlyList<Publication> messages, int mostInFlight, CancellationToken _)
        {
            InFlight.Add(mostInFlight);
            var failure = mostInFlight > queueLimit ? TryAgainException.SlowDown() : null;
            return Task.FromResult(new Receipts(messages.Count) { Failure = failure });
        }

        public Task<StreamFacts> DescribeAsync(string stream, CancellationToken _) => throw new NotSupportedException();

        public Task<StoredEntry> GetAsync(string stream, long sequence, CancellationToken _) =>
            throw new NotSupportedException();

        public Task<StoredEntry> GetLastAsync(string stream, string subject, CancellationToken _) =>
            throw new NotSupportedException();

        public Task<Presence> PingAsync(string subject, CancellationToken _) => throw new NotSupportedException();
    }
}
