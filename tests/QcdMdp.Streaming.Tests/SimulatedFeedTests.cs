using System.Reactive.Concurrency;
using System.Reactive.Linq;
using Microsoft.Reactive.Testing;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Streaming.Tests;

public class SimulatedFeedTests
{
    private static readonly Plan Plan = Scenarios.Paper.Plan();

    [Fact]
    public void Rounds_follow_the_scheduler_and_stop_with_the_subscription()
    {
        var scheduler = new TestScheduler();

        var result = scheduler.Start(() =>
            SimulatedFeed.Run(Plan, new() { Items = 2, Interval = TimeSpan.FromTicks(300) }, scheduler)
        );

        Assert.Equal(
            [(501, "item-1"), (501, "item-2"), (801, "item-1"), (801, "item-2")],
            result.Messages.Select(message => ((int)message.Time, message.Value.Value.Decision.Key))
        );
        Assert.Equal(ReactiveTest.Disposed, scheduler.Clock);
    }

    [Fact]
    public void Each_transition_applies_the_last_decision_and_regimes_change_when_told()
    {
        var steps = Run(new() { Steps = 30, Changes = [(11, "surge"), (21, "normal")] });

        Assert.Equal(
            steps[..^1].Select(step => (step.Decision.State, step.Decision.Action)),
            steps[1..].Select(step => (step.Observation.State, step.Observation.Action.Value))
        );
        Assert.Equal(
            Enumerable.Range(11, 10),
            steps.Where(step => step.TrueRegime == "surge").Select(step => (int)step.Decision.Step)
        );
    }

    [Fact]
    public void A_seed_fixes_the_run_and_a_random_change_follows_the_prior()
    {
        Assert.Equal(Run(new() { Steps = 50, Seed = 4 }), Run(new() { Steps = 50, Seed = 4 }));
        Assert.NotEqual(Run(new() { Steps = 50, Seed = 4 }), Run(new() { Steps = 50, Seed = 5 }));
        Assert.Equal(
            1 - Math.Pow(0.99, 50),
            Run(new() { Items = 4000, Steps = 50 })[^4000..].Count(step => step.TrueRegime == "surge") / 4000.0,
            0.03
        );
    }

    [Fact]
    public void Recorded_demand_is_served_from_empty_stock_and_an_unknown_period_is_skipped()
    {
        var steps = Run(new() { Demand = [new("tea", [2, null, 7])] });

        Assert.Equal(
            [new("tea", 1, 0, 5, 3), new Observation("tea", 3, 3, 2, 0)],
            steps.Select(step => step.Observation)
        );
        Assert.Equal([5 + (3 * 5), 2 + (2 * 100)], steps.Select(step => step.Cost));
    }

    [Fact]
    public void It_waits_for_a_pipeline_that_answers_late()
    {
        var scheduler = new TestScheduler();

        var result = scheduler.Start(() =>
            SimulatedFeed.Drive(
                Plan.Scenario,
                reports => reports.Control(Plan).Delay(TimeSpan.FromTicks(40), scheduler),
                new() { Items = 3, Steps = 5 },
                scheduler
            )
        );

        Assert.Equal(
            Run(new() { Items = 3, Steps = 5 }),
            result.Messages.SkipLast(1).Select(message => message.Value.Value)
        );
    }

    [Fact]
    public void Two_million_steps_do_not_exhaust_the_stack() =>
        Assert.Equal(
            2_000_000,
            SimulatedFeed.Run(Plan, new() { Steps = 2_000_000 }, CurrentThreadScheduler.Instance).Wait().Decision.Step
        );

    [Fact]
    public void On_the_real_scheduler_the_run_is_the_same() =>
        Assert.Equal(
            Run(new() { Items = 3, Steps = 2000 }),
            SimulatedFeed.Run(Plan, new() { Items = 3, Steps = 2000 }).Collect()
        );

    private static List<SimulatedStep> Run(SimulationOptions options) =>
        SimulatedFeed.Run(Plan, options, CurrentThreadScheduler.Instance).Collect();
}
