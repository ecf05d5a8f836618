using System.Reactive;
using System.Reactive.Linq;
using System.Threading.Channels;
using QcdMdp.Streaming;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Embedding.Tests;

/// <summary>The examples in the doc comments of the ways to feed a controller.</summary>
public class OperatorExamples
{
    /// <summary>The paper's normal regime orders up to 5, and each example leaves three units.</summary>
    private const int RightOrder = 2;

    private static readonly Plan Shop = Scenario.Load(Repository.File("config/paper/n20-p100.json")).Plan();
    private static readonly Observation TwoSold = new("sku-1", 1, 0, 5, 3);
    private static readonly DateTimeOffset Morning = new(2026, 3, 10, 9, 0, 0, TimeSpan.Zero);

    private static readonly StockEvent[] TwoSoldAtTheTill =
    [
        new("sku-1", Morning, EventKind.Count, 5),
        new("sku-1", Morning.AddHours(1), EventKind.Sale, 2),
    ];

    private readonly List<int> _orders = [];

    [Fact]
    public async Task A_channel_is_controlled()
    {
        var plan = Shop;
        var stop = TestContext.Current.CancellationToken;
        var channel = Channel.CreateUnbounded<Observation>();
        channel.Writer.TryWrite(TwoSold);
        channel.Writer.Complete();

        await foreach (var decision in channel.Reader.ReadAllAsync().Control(plan).WithCancellation(stop))
        {
            await PlaceOrderAsync(decision);
        }

        Assert.Equal([RightOrder], _orders);
    }

    [Fact]
    public void A_record_of_your_own_is_carried_through()
    {
        var plan = Shop;
        var messages = Observable.Return(new Request(TwoSold, Reply: decision => Publish(decision.Value)));

        messages
            .Control(plan, message => message.Observation)
            .Subscribe(result => result.Record.Reply(result.Decision));

        Assert.Equal([RightOrder], _orders);
    }

    [Fact]
    public void A_processor_keeps_the_bytes_of_a_key()
    {
        var plan = Shop;
        var key = TwoSold.Key;
        var notices = Observer.Create<Notice>(_ => { });
        byte[] saved = null;

        // The second is a repeat, which only the saved state can show.
        foreach (var observation in new[] { TwoSold, TwoSold })
        {
            var controller = saved is null ? plan.CreateController(key) : plan.RestoreController(key, saved);
            if (controller.TryReceive(observation, notices, out var decision))
            {
                Publish(decision);
            }

            saved = controller.Save();
        }

        Assert.Equal([RightOrder], _orders);
    }

    [Fact]
    public void A_till_is_folded_into_days()
    {
        var plan = Shop;
        var till = TwoSoldAtTheTill.ToObservable();
        void Order(string key, int units) => _orders.Add(units);

        var paris = TimeZoneInfo.FindSystemTimeZoneById("Europe/Paris");
        till.Periods(new PeriodOptions { TimeZone = paris, Lateness = TimeSpan.FromHours(1) })
            .Control(plan)
            .Subscribe(decision => Order(decision.Key, decision.Action));

        Assert.Equal([RightOrder], _orders);
    }

    [Fact]
    public void Events_are_folded_by_hand()
    {
        var periods = new PeriodSet(new());
        var controllers = new ControllerSet(Shop);
        var notices = Observer.Create<Notice>(notice => Assert.Fail(notice.Reason));

        foreach (var stockEvent in TwoSoldAtTheTill.Append(StockEvent.Tick(Morning.AddDays(1))))
        {
            periods.Add(stockEvent, received: DateTimeOffset.UtcNow);
            while (periods.TryTake(out var observation))
            {
                if (controllers.TryReceive(observation, notices, out var decision))
                {
                    Publish(decision);
                }
            }
        }

        Assert.Equal([RightOrder], _orders);
    }

    private void Publish(Decision decision) => _orders.Add(decision.Action);

    private Task PlaceOrderAsync(Decision decision)
    {
        Publish(decision);
        return Task.CompletedTask;
    }

    private sealed record Request(Observation Observation, Action<Decision?> Reply);
}
