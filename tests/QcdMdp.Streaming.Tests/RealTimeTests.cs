using System.Runtime.CompilerServices;

namespace QcdMdp.Streaming.Tests;

/// <summary>What a caller with a deadline relies on. The times themselves are in the benchmarks.</summary>
public class RealTimeTests
{
    [Theory]
    [MemberData(nameof(EveryKind.Names), MemberType = typeof(EveryKind))]
    public void No_step_allocates_through_changes_and_alarms(string kind)
    {
        var plan = EveryKind.Plan(kind);
        var observations = EveryKind.Record(plan);
        plan.WarmUp();
        var alarms = 0;
        long BytesOfReplay()
        {
            var controller = plan.CreateController(observations[0].Key);
            var before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var observation in observations)
            {
                alarms += controller.TryReceive(observation, notices: null, out var decision) && decision.Alarm ? 1 : 0;
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // A collection that another test causes can count this thread's unused reserve, so there are a few tries.
        Assert.Contains(0, Enumerable.Range(0, 5).Select(_ => BytesOfReplay()));
        Assert.NotEqual(0, alarms);
    }

    [Theory]
    [InlineData("window")]
    [InlineData("family")]
    [InlineData("small learner")]
    [InlineData("large learner")]
    public void Work_that_is_spread_over_steps_survives_saving_at_any_of_them(string kind)
    {
        var plan = EveryKind.Plan(kind);
        var (kept, restored) = (plan.CreateController(), plan.CreateController());

        foreach (var observation in EveryKind.Record(plan))
        {
            Assert.Equal(kept.Observe(observation), restored.Observe(observation));
            restored = plan.RestoreController("", restored.Save());
        }
    }

    [Theory]
    [MemberData(nameof(EveryKind.Names), MemberType = typeof(EveryKind))]
    public void A_span_of_transitions_gives_what_single_steps_give(string kind)
    {
        var plan = EveryKind.Plan(kind);
        var transitions = EveryKind.Record(plan).Select(seen => (seen.State, seen.Action.Value, seen.NextState.Value));
        var (single, spanned) = (plan.CreateController(), plan.CreateController());

        foreach (var run in transitions.Chunk(37))
        {
            var actions = new int[run.Length];
            spanned.StepAll(run, actions);

            Assert.Equal(run.Select(step => single.Step(step.State, step.Item2, step.Item3)).ToArray(), actions);
            Assert.Equal(single.Save(), spanned.Save());
            Assert.Equal(single.Alarm, spanned.Alarm);
        }
    }

    [Fact]
    public void A_span_stops_at_a_transition_outside_the_model_and_keeps_those_before_it()
    {
        var controller = Scenarios.Paper.Plan().CreateController();

        Assert.Throws<ArgumentException>(() => controller.StepAll([(0, 5, 3), (3, 2, 4), (4, 99, 0)], new int[3]));

        Assert.Equal((2, 4), (controller.LastStep, controller.LastState));
    }

    [Theory]
    [MemberData(nameof(EveryKind.Names), MemberType = typeof(EveryKind))]
    public void A_step_that_was_taken_by_any_way_is_a_repeat_afterwards(string kind)
    {
        var controller = EveryKind.Plan(kind).CreateController();
        for (var step = 1; step <= 10; step++)
        {
            controller.Step(0, 0, 0);
        }

        Assert.False(controller.TryReceive(new Observation("", 5, 0, 0, 0), notices: null, out _));
        Assert.True(controller.TryReceive(new Observation("", 11, 0, 0, 0), notices: null, out _));
    }

    [Fact]
    public void Observations_and_decisions_stay_small() =>
        Assert.Equal((64, 80), (Unsafe.SizeOf<Observation>(), Unsafe.SizeOf<Decision>()));

    [Fact]
    public void A_decision_holds_any_figures_in_any_order()
    {
        var one = new Decision
        {
            Id = "i",
            Posterior = 0.1,
            Forecast = 0.2,
            LevelBefore = 0.3,
            LevelAfter = 0.5,
        };
        var other = new Decision
        {
            LevelAfter = 0.5,
            LevelBefore = 0.3,
            Forecast = 0.2,
            Posterior = 0.1,
            Id = "i",
        };

        Assert.Equal(("i", 0.1, 0.2, 0.3, 0.5), (one.Id, one.Posterior, one.Forecast, one.LevelBefore, one.LevelAfter));
        Assert.Equal((one, one.GetHashCode()), (other, other.GetHashCode()));
        Assert.Equal(
            new Decision { Id = "i", Forecast = 0.2 },
            one with
            {
                Posterior = null,
                LevelBefore = null,
                LevelAfter = null,
            }
        );
        Assert.NotEqual(one, one with { Forecast = null });
    }
}
