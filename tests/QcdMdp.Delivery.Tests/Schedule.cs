using System.Text;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Processing;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;
using QcdMdp.Nats.Delivery;
using QcdMdp.Streaming;

namespace QcdMdp.Delivery.Tests;

/// <summary>
/// One seeded history: some messages, and as many lives of the real worker as it takes to finish them. Every await
/// completes at once, so the seed fixes all that happens.
/// </summary>
internal sealed class Schedule : IObservationSource
{
    public const string Epoch = "e";

    /// <summary>The key of the messages that other partitions publish.</summary>
    public const string StrangersKey = "stranger";

    private const int MessageCount = 40;
    private const int LargestBatch = 12;

    private readonly Mischief _mischief;
    private readonly WorkerMonitor _monitor;

    public Schedule(Mischief mischief, WorkerMonitor monitor)
    {
        _mischief = mischief;
        _monitor = monitor;
        var steps = new int[mischief.Random.Next(1, 6)];
        for (var index = 0; index < MessageCount; index++)
        {
            var key = mischief.Random.Next(steps.Length);
            var isJunk = mischief.Random.Next(10) == 0;
            Observations.Add(isJunk ? null : new Observation($"k{key}", ++steps[key], 5, mischief.Random.Next(20), 5));
        }
    }

    /// <summary>
    /// With a lead time, a key's state holds its past decisions. The two plans differ in costs alone.
    /// </summary>
    public static Plan[] Plans { get; } = [PlanWith(shortageCost: 2), PlanWith(shortageCost: 90)];

    /// <summary>The input, with null for a message that is junk. A message's position is its index plus one.</summary>
    public List<Observation?> Observations { get; } = [];

    /// <param name="createSink">Takes the id of each new worker.</param>
    /// <param name="stores">Each life takes one at random. Null stands for a worker with no state.</param>
    public async Task RunAsync(Func<string, IDecisionSink> createSink, params FakeStore[] stores)
    {
        for (var life = 0; ; life++)
        {
            // A worker that must work its state out again from the input can do so only under the same costs.
            var mayChangeCosts = stores is [not null];
            var plan = Plans[mayChangeCosts ? _mischief.Random.Next(Plans.Length) : 0];
            try
            {
                await LiveAsync(plan, createSink($"worker-{life}"), stores[_mischief.Random.Next(stores.Length)]);
                return;
            }
            catch (Exception e) when (e is Mischief.CrashException or OwnershipLostException)
            {
                // The next worker starts.
            }
        }
    }

    public ValueTask<string> OpenAsync(CancellationToken cancellationToken) => new(Epoch);

    public IAsyncEnumerable<Message> ReadAsync(long after, CancellationToken cancellationToken) =>
        Observations.Select(ToMessage).Skip((int)after).ToAsyncEnumerable();

    public ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken)
    {
        _mischief.MayCrash();
        return default;
    }

    private static Plan PlanWith(double shortageCost)
    {
        var inventory = Scenarios.Adaptive.Inventory with { ShortageCost = shortageCost, LeadTime = 2 };
        return (Scenarios.Adaptive with { Inventory = inventory }).Plan();
    }

    private static Message ToMessage(Observation? observation, int index) =>
        new(index + 1, Encoding.UTF8.GetBytes("junk"))
        {
            Observation = observation,
            Id = MessageId.Of(Epoch, index + 1),
            Address = FakeBroker.Names.Input + (observation?.Key ?? "junk"),
        };

    // As WorkerPipeline joins them, but with batches of seeded sizes in place of its inbox, which has a thread.
    private async Task LiveAsync(Plan plan, IDecisionSink sink, FakeStore store)
    {
        var stored = store is null ? Checkpoint.Start : await store.ReadCheckpointAsync(default);
        var keys = new KeyCache(new ControllerSet(plan), store, stored, maxKeys: _mischief.Random.Next(1, 10));
        var delivery = new BatchDelivery(this, sink, keys, _monitor) { SourceKey = "fake", LogName = Epoch };
        using var turn = new SemaphoreSlim(1);
        using var decider = new BatchDecider(keys.Controllers, onDoubt: _ => { }, silentAfter: null, scheduler: null);
        var chain = new DecisionChain(keys, decider, delivery) { LatestPlan = () => plan, Turn = turn };
        // An empty batch is a pause.
        var batches = ReadAsync(stored.Position, default)
            .Chunk(_mischief.Random.Next(1, LargestBatch + 1))
            .SelectMany(batch => _mischief.CoinToss() ? [batch, []] : new[] { batch });
        await delivery.ResendOutboxAsync(default);
        await chain.RunAsync(batches, new ObservationInput(LargestBatch), default);
    }
}
