using System.Reactive.Linq;
using System.Reactive.Subjects;
using Microsoft.Reactive.Testing;

namespace QcdMdp.Streaming.Tests;

public class DrivenOperatorTests : ReactiveTest
{
    /// <summary>The best action is the signal itself. State 13 breaks it.</summary>
    private static readonly DrivenPlant<int, int> Follower = new(
        state => state == 13 ? [] : Enumerable.Range(0, 10),
        (_, action, signal) => (0, Math.Abs(action - signal))
    );

    [Fact]
    public void Each_key_has_its_own_signal_and_a_bad_record_harms_no_other()
    {
        var scheduler = new TestScheduler();
        var source = scheduler.CreateHotObservable(
            OnNext(210, "a 0 2"),
            OnNext(220, "b 0 7"),
            OnNext(230, "a 13 2"),
            OnNext(240, "junk"),
            OnNext(250, " 0 1"),
            OnNext(260, "a 0 2"),
            OnNext(270, "b 0 7"),
            OnNext(400, "a 0 2")
        );

        var seen = scheduler.Start(
            () => source.Control(Follower, Read).Select(result => Shown(result.Decision)),
            disposed: 300
        );

        seen.Messages.AssertEqual(
            OnNext(210, "a 1: 2"),
            OnNext(220, "b 1: 7"),
            OnNext(230, "PlantFault"),
            OnNext(240, "Rejected"),
            OnNext(250, "Rejected"),
            OnNext(260, "a 3: 2"),
            OnNext(270, "b 2: 7")
        );
        source.Subscriptions.AssertEqual(Subscribe(200, 300));
    }

    [Fact]
    public async Task A_pulled_stream_gives_the_same()
    {
        string[] records = ["a 0 2", "junk", "a 0 2"];

        var results = await records
            .ToAsyncEnumerable()
            .Control(Follower, Read)
            .ToListAsync(TestContext.Current.CancellationToken);

        Assert.Equal(["a 1: 2", "Rejected", "a 2: 2"], results.Select(result => Shown(result.Decision)));
        Assert.Equal(records, results.Select(result => result.Record));
    }

    [Fact]
    public void A_closed_loop_needs_no_stack()
    {
        var plant = new DrivenPlant<int, int>(_ => [0], (_, _, _) => (0, 0)) { Horizon = 1, Cycles = [] };
        using var source = new Subject<int>();
        var last = 0L;
        using var loop = source
            .Control(plant, _ => ("a", 0, 1.0))
            .Take(30_000)
            .Subscribe(result =>
            {
                last = result.Decision.Step;
                source.OnNext(0);
            });

        source.OnNext(0);

        Assert.Equal(30_000, last);
    }

    [Fact]
    public void A_held_set_refuses_a_second_subscription_at_once_but_not_a_later_one()
    {
        using var source = new Subject<string>();
        var results = source.Control(new DrivenControllerSet<int, int>(Follower), Read);
        var errors = new List<Exception>();

        using (results.Subscribe(_ => { }))
        {
            results.Subscribe(_ => { }, errors.Add);
        }

        results.Subscribe(_ => { }, errors.Add);
        Assert.Contains("Publish", Assert.Single(errors).Message);
    }

    [Fact]
    public void A_restored_set_goes_on_as_the_saved_one_and_a_damaged_snapshot_changes_nothing()
    {
        var (saved, restored) = (
            new DrivenControllerSet<int, int>(Follower),
            new DrivenControllerSet<int, int>(Follower)
        );
        saved.Next("a", 0, 2);
        saved.Next("b", 0, 7);
        restored.Next("c", 0, 1);
        using var snapshot = new MemoryStream();
        saved.Save(snapshot);

        Assert.Throws<StateException>(() => restored.Restore(new MemoryStream(snapshot.ToArray()[..^1])));
        Assert.Equal(["c"], restored.GetKeys());
        restored.Restore(new MemoryStream(snapshot.ToArray()));

        Assert.Equal(["a", "b"], restored.GetKeys().Order());
        Assert.Equal(saved.Next("b", 0, double.NaN), restored.Next("b", 0, double.NaN));
        Assert.Equal(7, restored.Explain("b").MinBy(choice => choice.ExpectedCost).Action);
        Assert.True(restored.Remove("b"));
        Assert.Equal(1, restored.Next("b", 0, 3).Step);
    }

    private static (string, int, double) Read(string line) =>
        (line.Split(' ')[0], int.Parse(line.Split(' ')[1], null), double.Parse(line.Split(' ')[2], null));

    private static string Shown(DrivenDecision<int> decision) =>
        decision.HasAction ? $"{decision.Key} {decision.Step}: {decision.Action}" : $"{decision.Notice.Kind}";
}
