using System.Reactive.Linq;
using Microsoft.Reactive.Testing;

namespace QcdMdp.Streaming.Tests;

public class ControlOperatorTests : ReactiveTest
{
    private static readonly Plan Plan = Scenarios.Paper.Plan();
    private static readonly Observation First = new("a", 1, 0, 5, 3);
    private static readonly Observation Second = new("a", 2, 3, 2, 0);

    [Theory]
    [MemberData(nameof(ReferenceTrace.Names), MemberType = typeof(ReferenceTrace))]
    public void Matches_the_reference_trace_in_virtual_time(string name)
    {
        var trace = ReferenceTrace.Named(name);
        var scheduler = new TestScheduler();
        var source = scheduler.CreateHotObservable([
            .. trace.Observations.Select(observation => OnNext(300 + observation.Step, observation)),
        ]);

        var result = scheduler.Start(() => source.Control(Scenario.Parse(trace.ScenarioJson).Plan()));

        trace.AssertMatches(result.Messages.Select(message => message.Value.Value));
        Assert.All(result.Messages, message => Assert.Equal(300 + message.Value.Value.Step, message.Time));
        Assert.Equal([Subscribe(Subscribed, Disposed)], source.Subscriptions);
    }

    [Fact]
    public void A_thousand_interleaved_keys_each_get_the_decisions_they_get_alone()
    {
        var byKey = Pipeline.Simulate(Plan, 1000, 60).ToLookup(observation => observation.Key);
        var turns = byKey.SelectMany(own => own.Select(observation => observation.Key)).ToArray();
        var queues = byKey.ToDictionary(own => own.Key, own => new Queue<Observation>(own));
        new Random(1).Shuffle(turns);

        var together = Pipeline
            .Run(Plan, [.. turns.Select(key => queues[key].Dequeue())])
            .Decisions.ToLookup(decision => decision.Key);

        Assert.Equal(1000, together.Count);
        Assert.All(byKey, own => Assert.Equal(Pipeline.Run(Plan, [.. own]).Decisions, together[own.Key]));
    }

    [Fact]
    public void Each_subscription_has_its_own_state()
    {
        var decisions = new[] { First, Second }.ToObservable().Control(Plan);

        Assert.Equal(2, decisions.Collect().Count);
        Assert.Equal(decisions.Collect(), decisions.Collect());
    }

    [Fact]
    public void A_fault_of_the_source_passes_through() =>
        Assert.Throws<TimeoutException>(() =>
            Observable.Throw<Observation>(new TimeoutException()).Control(Plan).Collect()
        );

    [Theory]
    [InlineData("a", 2, -1, 0, NoticeKind.Rejected, "state is -1")]
    [InlineData("a", 2, 21, 0, NoticeKind.Rejected, "state is 21")]
    [InlineData("a", -5, 3, 0, NoticeKind.Rejected, "step is -5")]
    [InlineData(null, 2, 3, 0, NoticeKind.Rejected, "key is null")]
    [InlineData("a", 1, 0, 5, NoticeKind.Repeated, "already at step 1")]
    public void A_bad_or_repeated_record_is_a_notice_and_changes_nothing(
        string key,
        long step,
        int state,
        int action,
        NoticeKind kind,
        string reason
    )
    {
        var bad = new Observation(key, step, state, action, 0);
        var (decisions, notices) = Pipeline.Run(Plan, First, bad, Second);

        Assert.Equal(Pipeline.Run(Plan, First, Second).Decisions, decisions);
        Assert.Equal((kind, bad), (Assert.Single(notices).Kind, notices[0].Observation));
        Assert.Contains(reason, notices[0].Reason);
    }

    [Theory]
    [InlineData(5, 3, 0, NoticeKind.SkippedSteps, "3 never came")]
    [InlineData(2, 4, 0, NoticeKind.StateMismatch, "state is 4, but the last step ended in 3")]
    [InlineData(2, 3, 9, NoticeKind.Impossible, "(3, 2, 9) is impossible")]
    public void A_doubtful_record_is_used_and_reported(long step, int state, int next, NoticeKind kind, string reason)
    {
        var (decisions, notices) = Pipeline.Run(Plan, First, new("a", step, state, 2, next));

        Assert.Equal([1, step], decisions.Select(decision => decision.Step));
        Assert.Equal(kind, Assert.Single(notices).Kind);
        Assert.Contains(reason, notices[0].Reason);
    }

    [Theory]
    [InlineData("shiryaev")]
    [InlineData("adaptive")]
    public void A_demand_below_what_was_sold_is_reported(string kind) =>
        Assert.Contains(
            "demand is 1, which is less than was sold",
            Assert.Single(Pipeline.Run(Scenarios.Kinds[kind].Plan(), First with { Demand = 1 }).Notices).Reason
        );

    [Fact]
    public void A_request_carries_no_evidence_and_a_reset_starts_afresh()
    {
        var request = Observation.Request("a", 2, 0);
        var reset = Observation.Request("a", 0, 0) with { Reset = true };

        var (decisions, notices) = Pipeline.Run(Plan, First, Second, request, reset, First);

        Assert.Equal(decisions[1], decisions[2]);
        Assert.Equal((0, 5), (decisions[3].Statistic, decisions[3].Action));
        Assert.Equal(decisions[0], decisions[4]);
        Assert.Empty(notices);
    }

    [Fact]
    public void A_silent_key_is_reported_once_and_is_not_taken_for_zero_demand()
    {
        var scheduler = new TestScheduler();
        var notices = scheduler.CreateObserver<Notice>();
        var busy = Enumerable.Range(1, 14).Select(step => OnNext(250 + (50 * step), Observation.Request("b", step, 0)));
        var source = scheduler.CreateHotObservable([OnNext(210, First), .. busy, OnNext(960, Second)]);

        var options = new ControlOptions
        {
            Notices = notices,
            SilentAfter = TimeSpan.FromTicks(100),
            Scheduler = scheduler,
        };

        var result = scheduler.Start(() => source.Control(Plan, options));

        var silence = Assert.Single(notices.Messages, notice => notice.Value.Value.Kind == NoticeKind.Silent);
        Assert.Equal(("a", 1, 325), (silence.Value.Value.Key, silence.Value.Value.Step, silence.Time));
        Assert.Equal(Pipeline.Run(Plan, First, Second).Decisions[1], result.Messages[^1].Value.Value);
        Assert.Equal(Disposed, scheduler.Clock);
    }
}
