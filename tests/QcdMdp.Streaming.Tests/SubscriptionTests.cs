using System.Reactive;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using Microsoft.Reactive.Testing;

namespace QcdMdp.Streaming.Tests;

/// <summary>The operator keeps Rx's grammar, whatever its observers do.</summary>
public class SubscriptionTests : ReactiveTest
{
    private static readonly Plan Plan = Scenarios.Paper.Plan();
    private static readonly Observation First = new("a", 1, 0, 5, 3);
    private static readonly Observation Second = new("a", 2, 3, 2, 0);

    [Fact]
    public void An_observer_that_throws_is_unsubscribed()
    {
        using var source = new Subject<Observation>();
        var observer = new ThrowingObserver();
        source.Control(Plan).Subscribe(observer);

        Assert.Throws<TimeoutException>(() => source.OnNext(First));
        source.OnNext(Second);

        Assert.Equal(1, observer.Calls);
        Assert.False(source.HasObservers);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Notices_complete_when_the_source_ends_or_fails(bool fails)
    {
        var scheduler = new TestScheduler();
        var notices = scheduler.CreateObserver<Notice>();
        var end = fails ? OnError<Observation>(400, new TimeoutException()) : OnCompleted<Observation>(400);
        var source = scheduler.CreateHotObservable(OnNext(300, First), end);

        scheduler.Start(() => source.Control(Plan, new() { Notices = notices }));

        Assert.Equal([OnCompleted<Notice>(400)], notices.Messages);
    }

    [Fact]
    public void Shared_notices_complete_with_the_last_subscription()
    {
        var isComplete = false;
        var options = new ControlOptions { Notices = Observer.Create<Notice>(_ => { }, () => isComplete = true) };
        using var early = new Subject<Observation>();
        using var late = new Subject<Observation>();
        early.Control(Plan, options).Subscribe();
        late.Control(Plan, options).Subscribe();

        early.OnCompleted();
        Assert.False(isComplete);
        late.OnCompleted();
        Assert.True(isComplete);
    }

    [Fact]
    public void A_second_subscription_to_one_set_is_refused_and_the_first_goes_on()
    {
        using var source = new Subject<Observation>();
        var decisions = source.Control(new ControllerSet(Plan));
        var steps = new List<long>();
        decisions.Subscribe(decision => steps.Add(decision.Step));

        var refusal = Assert.Throws<InvalidOperationException>(() => decisions.Subscribe());
        source.OnNext(First);

        Assert.Contains("Publish()", refusal.Message);
        Assert.Equal([1], steps);
    }

    [Fact]
    public void A_cold_source_that_is_played_through_one_set_again_fails()
    {
        var decisions = new[] { First, Second }.ToObservable().Control(new ControllerSet(Plan));

        Assert.Equal(2, decisions.Collect().Count);
        Assert.Contains("already been through", Assert.Throws<InvalidOperationException>(decisions.Collect).Message);
    }

    [Fact]
    public void Subscribing_again_after_leaving_carries_on_with_the_same_state()
    {
        using var source = new Subject<Observation>();
        var decisions = source.Control(new ControllerSet(Plan));
        var heard = new List<Decision>();
        foreach (var observation in new[] { First, Second })
        {
            using var subscription = decisions.Subscribe(heard.Add);
            source.OnNext(observation);
        }

        Assert.Equal(Pipeline.Run(Plan, First, Second).Decisions, heard);
    }

    [Fact]
    public void A_closed_loop_runs_a_million_steps_and_then_completes()
    {
        const int Steps = 1_000_000;
        using var shelf = new Subject<Observation>();
        var lastStep = 0L;
        var isComplete = false;
        void SellTwo(Decision decision)
        {
            lastStep = decision.Step;
            if (decision.Step == Steps)
            {
                shelf.OnCompleted();
                return;
            }

            var left = decision.State + decision.Action - 2;
            shelf.OnNext(new Observation("a", decision.Step + 1, decision.State, decision.Action, left));
        }

        shelf.Control(Plan).Subscribe(SellTwo, () => isComplete = true);
        shelf.OnNext(Observation.Request("a", 0, 0));

        Assert.Equal(Steps, lastStep);
        Assert.True(isComplete);
    }

    /// <summary>Not built by Rx, whose own observers would unsubscribe by themselves.</summary>
    private sealed class ThrowingObserver : IObserver<Decision>
    {
        public int Calls { get; private set; }

        public void OnNext(Decision value)
        {
            Calls++;
            throw new TimeoutException();
        }

        public void OnError(Exception error) { }

        public void OnCompleted() { }
    }
}
