using QcdMdp.Control;
using QcdMdp.Evaluation;

namespace QcdMdp.Tests.Planning;

public class TuningTests
{
    [Theory]
    [InlineData(DetectorType.ShiryaevRoberts, null)]
    [InlineData(DetectorType.Cusum, null)]
    [InlineData(DetectorType.Cusum, 10)]
    public void A_mean_time_between_false_alarms_is_met_in_simulation(DetectorType detector, int? window)
    {
        LongTests.SkipUnlessAsked();
        var settings = new ControllerSettings
        {
            Detector = detector,
            Window = window,
            MeanTimeBetweenFalseAlarms = 1000,
        };
        var withNoChange = new MonteCarloOptions
        {
            Runs = 3000,
            Steps = 3000,
            ChangeAt = long.MaxValue,
        };

        var plan = Scenarios.Paper.PlanWith(settings);

        Assert.InRange(MonteCarlo.Run(plan, withNoChange).MeanTimeBetweenFalseAlarms.Value, 900, 1100);
        Assert.Contains("1000 steps between false alarms", Assert.Single(plan.Notes));
    }

    [Fact]
    public void A_false_alarm_probability_fixes_the_shiryaev_threshold()
    {
        var plan = Scenarios.Paper.PlanWith(new() { FalseAlarmProbability = 0.05 });

        Assert.Equal(0.95 / (0.05 * 0.01), plan.AlarmThreshold, 1e-6);
        Assert.InRange(MonteCarlo.Run(plan, new() { Runs = 4000 }).FalseAlarmProbability, 0.001, 0.05);
    }

    [Fact]
    public void A_bound_on_cost_with_no_change_is_kept()
    {
        var scenario = ReferenceCosts.Row(1).Scenario with
        {
            Controller = new() { Detector = DetectorType.ShiryaevRoberts, MaxNoChangeCost = 2345 },
        };
        var plan = scenario.Plan();
        var noChange = MonteCarlo.Run(plan, new() { Runs = 4000, ChangeAt = long.MaxValue });
        var changeAtStepOne = MonteCarlo.Run(plan, new() { Runs = 4000, ChangeAt = 1 });

        // B = 50 and A = 1e5 keep this bound, at 8436 after a change.
        Assert.InRange(noChange.Cost, 2100, 2345 + (4 * noChange.StandardError));
        Assert.InRange(changeAtStepOne.Cost, 7000, 8436.2 + (4 * changeAtStepOne.StandardError));
    }

    [Fact]
    public void A_goal_that_cannot_be_met_says_so()
    {
        var refusal = Assert.Throws<ScenarioException>(() =>
            Scenarios.Paper.PlanWith(new() { MaxNoChangeCost = 1000 })
        );

        Assert.Contains("maxNoChangeCost is 1000, which cannot be met", refusal.Message);
    }

    [Fact]
    public void A_threshold_that_is_given_is_kept_and_the_other_tuned()
    {
        var plan = Scenarios.Paper.PlanWith(new() { AlarmThreshold = 36315.5 });

        Assert.Equal(36315.5, plan.AlarmThreshold);
        Assert.InRange(plan.ProbeThreshold.Value, 35, 80);
    }

    [Fact]
    public void An_optimum_too_large_is_refused_with_the_limit_named()
    {
        var scenario = Scenarios.WithMeans(400, 700) with
        {
            Inventory = Scenarios.Paper.Inventory with { Capacity = 5000 },
            Controller = new() { Type = ControllerType.Optimal },
        };

        Assert.Contains("limit", Assert.Throws<ScenarioException>(() => scenario.Plan()).Message);
    }
}
