using CsCheck;
using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Tests.Control;

public class ControllerTests
{
    private static readonly Scenario Paper = Scenarios.Paper;

    [Theory]
    [MemberData(nameof(ReferenceTrace.Names), MemberType = typeof(ReferenceTrace))]
    public void Matches_the_reference_trace_by_either_way_of_stepping(string name)
    {
        var trace = ReferenceTrace.Named(name);
        var plan = Scenario.Parse(trace.ScenarioJson).Plan();
        var observing = plan.CreateController();
        var stepping = plan.CreateController();

        var decisions = trace.Observations.Select(observation => observing.Observe(observation)).ToArray();
        var steps = trace.Observations.Select(observation =>
        {
            var action = stepping.Step(observation.State, observation.Action.Value, observation.NextState.Value);
            return (action, stepping.Statistic, stepping.Mode, stepping.Alarm);
        });

        trace.AssertMatches(decisions);
        Assert.Equal(
            decisions.Select(decision => (decision.Action, decision.Statistic, decision.Mode, decision.Alarm)),
            steps
        );
        Assert.Equal(decisions.Length, stepping.LastStep);
    }

    [Fact]
    public void The_first_step_is_as_worked_by_hand()
    {
        var decision = Paper.Plan().CreateController().Observe(new Observation("a", 1, 0, 5, 5));

        // Nothing sold: a chance of 1/20 in the surge and e⁻² as normal, and S = L / (1 − ρ).
        var statistic = 0.05 / Math.Exp(-2) / 0.99;
        Assert.Equal(statistic, decision.Statistic, 1e-12);
        Assert.Equal(0.01 * statistic / (1 + (0.01 * statistic)), decision.Posterior.Value, 1e-12);
    }

    [Fact]
    public void The_alarm_dates_the_change_and_the_statistic_then_stands_still()
    {
        var periods = Shop.Trade(Paper.Plan(), [.. Enumerable.Repeat(2, 30), .. Enumerable.Repeat(15, 10)]);

        var alarm = Assert.Single(periods.Alarms());
        Assert.Equal(31, alarm.ChangedAt);
        var later = periods.Skip((int)alarm.Step).Select(period => period.Decision);
        Assert.All(later, decision =>
            Assert.Equal(
                (alarm.Statistic, Mode.Switched, null),
                (decision.Statistic, decision.Mode, decision.ChangedAt)
            )
        );
    }

    [Fact]
    public void Always_probe_fills_the_shelf_from_the_first_request()
    {
        var plan = Paper.PlanWith(new() { Type = ControllerType.AlwaysProbe, AlarmThreshold = 100 });

        var decision = plan.CreateController().Observe(Observation.Request("a", step: 0, state: 3));

        Assert.Equal((17, Mode.Probe), (decision.Action, decision.Mode));
    }

    [Fact]
    public void A_period_with_no_stock_and_an_impossible_one_are_no_evidence()
    {
        var plan = Paper.Plan();
        var noStock = new Observation("a", 1, 0, 0, 0);
        var stockFromNowhere = new Observation("a", 1, 3, 2, 9);

        Assert.Equal(1 / 0.99, plan.CreateController().Observe(noStock).Statistic, 1e-12);
        Assert.Equal(1 / 0.99, plan.CreateController().Observe(stockFromNowhere).Statistic, 1e-12);
    }

    [Theory]
    [InlineData(DetectorType.Shiryaev, 0)]
    [InlineData(DetectorType.Cusum, -1e300)]
    public void A_transition_that_one_regime_alone_allows_decides_the_matter(DetectorType detector, double ruledOut)
    {
        var scenario = Paper with
        {
            Regimes = [new("low", Demand.Uniform(0, 3)), new("high", Demand.Uniform(2, 9))],
            Controller = Paper.Controller with { Detector = detector },
        };
        var controller = scenario.Plan().CreateController();
        var noneSold = new Observation("a", 1, 0, 10, 10);
        var eightSold = new Observation("a", 2, 10, 0, 2);

        Assert.Equal(ruledOut, controller.Observe(noneSold).Statistic);
        var proof = controller.Observe(eightSold);
        Assert.Equal((1e300, true, 2), (proof.Statistic, proof.Alarm, proof.ChangedAt));
    }

    [Fact]
    public void Ten_thousand_stock_outs_saturate_the_statistic()
    {
        var plan = Paper.PlanWith(new() { ProbeThreshold = 1e300, AlarmThreshold = 1e300 });

        var last = Shop.Trade(plan, Enumerable.Repeat(50, 10_000))[^1].Decision;

        Assert.Equal((1e300, 1.0, Mode.Nominal), (last.Statistic, last.Posterior, last.Mode));
    }

    [Theory]
    [InlineData(-1, 0, 0, "state is -1")]
    [InlineData(21, 0, 0, "state is 21")]
    [InlineData(15, 6, 0, "action is 6")]
    [InlineData(1, int.MaxValue, 0, "action is 2147483647")]
    [InlineData(0, 5, -2, "nextState is -2")]
    public void A_step_outside_the_model_is_refused_and_changes_nothing(int state, int action, int next, string message)
    {
        var controller = Paper.Plan().CreateController();

        var refusal = Assert.Throws<ArgumentException>(() => controller.Step(state, action, next));

        Assert.Contains(message, refusal.Message);
        Assert.Equal((0, 0), (controller.LastStep, controller.Statistic));
    }

    [Theory]
    [InlineData(DetectorType.Shiryaev, 1e6)]
    [InlineData(DetectorType.ShiryaevRoberts, 1e6)]
    [InlineData(DetectorType.Cusum, 12)]
    [InlineData(DetectorType.Glr, 12)]
    public void With_repeat_a_rise_and_a_return_raise_two_alarms(DetectorType detector, double alarm)
    {
        var settings = new ControllerSettings
        {
            Detector = detector,
            ProbeThreshold = Math.Sqrt(alarm),
            AlarmThreshold = alarm,
            Repeat = true,
        };
        var plan = Scenarios.WithMeans(2, 10).PlanWith(settings);
        var demands = Shop.Poissons(seed: 1, periods: 300, period => period is >= 100 and < 200 ? 10 : 2);

        var periods = Shop.Trade(plan, demands);

        Assert.Equal(["r1", "r0"], periods.Alarms().Select(decision => decision.Regime));
        Assert.True(periods[150].Available >= 14);
        Assert.Equal(5, periods[280..].Min(period => period.Available));
    }

    [Fact]
    public void With_an_outlier_probability_one_mistyped_count_forces_no_switch()
    {
        var typo = new Observation("a", 1, 19, 0, 1);
        var guarded = Paper with { Controller = new() { OutlierProbability = 0.001 } };

        Assert.True(Paper.Plan().CreateController().Observe(typo).Alarm);
        Assert.False(guarded.Plan().CreateController().Observe(typo).Alarm);
        Assert.Single(Shop.Trade(guarded.Plan(), Enumerable.Repeat(14, 30)).Alarms());
    }

    [Fact]
    public void A_change_in_rewards_alone_is_detected()
    {
        const string Json = """
            {
              "states": ["s"],
              "actions": ["risky", "safe"],
              "rewardNoise": 1,
              "controller": { "probeThreshold": 1e4, "alarmThreshold": 1e4 },
              "regimes": [
                { "name": "boom", "transitions": [[[1]], [[1]]], "rewards": [[5, 4]] },
                { "name": "bust", "transitions": [[[1]], [[1]]], "rewards": [[3, 4]] }
              ]
            }
            """;
        var controller = Scenario.Parse(Json).Plan().CreateController();

        var decisions = Enumerable
            .Range(1, 40)
            .Select(step => controller.Observe(new Observation("a", step, 0, 0, 0) { Reward = step <= 20 ? 5 : 3 }))
            .ToArray();

        var alarm = Assert.Single(decisions, decision => decision.Alarm);
        Assert.Equal((21, "bust", 1), (alarm.ChangedAt, alarm.Regime, alarm.Action));
    }

    [Theory]
    [MemberData(nameof(Scenarios.KindNames), MemberType = typeof(Scenarios))]
    public void A_step_allocates_nothing(string kind)
    {
        var controller = Scenarios.Kinds[kind].Plan().CreateController();
        void Run()
        {
            for (var i = 0; i < 20_000; i++)
            {
                // Spells of low and high sales, so that alarms and switches are measured too.
                var isQuietSpell = i / 100 % 2 == 0;
                var left = isQuietSpell ? 10 - (i % 3) : i % 2;
                controller.Step(state: 0, action: 12, nextState: left);
            }
        }

        Allocation.AssertNone(Run);
    }

    [Theory]
    [MemberData(nameof(Scenarios.KindNames), MemberType = typeof(Scenarios))]
    public void Any_transitions_give_a_finite_statistic_and_an_order_that_fits(string kind)
    {
        var plan = Scenarios.Kinds[kind].Plan();
        var capacity = plan.Scenario.Inventory.Capacity ?? 1000;
        var transitions = Gen.Select(Gen.Int[0, 10], Gen.Int[0, 10], Gen.Int[0, 20]);

        transitions.Array[1, 200].Seeded().Sample(EveryStepIsSound, threads: 1);

        bool EveryStepIsSound((int State, int Action, int Next)[] steps)
        {
            var controller = plan.CreateController();
            return steps.All(step =>
            {
                var order = controller.Step(step.State, step.Action, step.Next);
                return order >= 0 && step.Next + order <= capacity && Math.Abs(controller.Statistic) <= 1e300;
            });
        }
    }
}
