using QcdMdp.Control;
using QcdMdp.Evaluation;

namespace QcdMdp.Tests.Evaluation;

public class EvaluatorTests
{
    [Theory]
    [MemberData(nameof(ReferenceCosts.Rows), MemberType = typeof(ReferenceCosts))]
    public void Costs_match_the_reference_and_simulation_confirms_them(int row)
    {
        LongTests.SkipUnlessAsked();
        var (scenario, expected) = ReferenceCosts.Row(row);
        var result = Evaluator.Evaluate(scenario, new MonteCarloOptions());
        double Ours(string name) => result.Policies[name].Cost;
        double Theirs(string name) => (double)expected["cost"][name];

        Assert.Equal(Theirs("oracle"), Ours("oracle"), 0.01);
        Assert.Equal(Theirs("random"), Ours("random"), 0.01);
        Assert.Equal(Theirs("optimal"), Ours("optimal"), 0.0005 * Theirs("optimal"));
        Assert.InRange(Ours("optimal"), result.LowerBound.Value, 1.001 * result.LowerBound.Value);
        Assert.InRange(Ours("two-threshold"), Ours("optimal"), 1.003 * Theirs("two-threshold"));
        Assert.InRange(Ours("single-threshold"), Ours("two-threshold"), 1.003 * Theirs("single-threshold"));
        Assert.Equal((double)expected["information"]["nominal"], result.NominalInformation.Value, 1e-4);
        Assert.Equal((double)expected["information"]["probe"], result.ProbeInformation.Value, 1e-4);
        Assert.All(result.Policies.Values, policy =>
            Assert.Equal(policy.Cost, policy.MonteCarlo.Cost, 4 * policy.MonteCarlo.StandardError)
        );
    }

    [Fact]
    public void Delay_and_false_alarm_probability_agree_with_simulation()
    {
        LongTests.SkipUnlessAsked();
        var scenario = Scenarios.Paper with
        {
            Controller = new() { Type = ControllerType.SingleThreshold, AlarmThreshold = 300 },
        };
        var exact = Evaluator.Evaluate(scenario).Policies["single-threshold"];
        var simulated = MonteCarlo.Run(scenario.Plan(), new() { Runs = 20_000 });

        Assert.Equal(simulated.MeanDelay.Value, exact.MeanDelay.Value, 0.08);
        Assert.Equal(simulated.FalseAlarmProbability, exact.FalseAlarmProbability.Value, 0.009);
    }

    // From 20,000 independently simulated runs each, with their standard errors.
    [Theory]
    [InlineData(100, 100, 3844.7, 13.1, 8621.5, 9.5)]
    [InlineData(1000, 1000, 2355.2, 5.4, 10070.4, 12.0)]
    [InlineData(10000, 10000, 2184.1, 1.9, 11421.0, 13.7)]
    [InlineData(20, 1e5, 2714.9, 1.9, 8282.6, 6.1)]
    [InlineData(50, 1e5, 2337.3, 1.2, 8436.2, 7.8)]
    [InlineData(200, 1e5, 2248.9, 0.9, 8738.6, 10.3)]
    public void Non_bayesian_costs_match_the_reference(
        double probe,
        double alarm,
        double noChange,
        double noChangeError,
        double changeAtStepOne,
        double changeAtStepOneError
    )
    {
        LongTests.SkipUnlessAsked();
        var scenario = ReferenceCosts.Row(1).Scenario with
        {
            ChangeProbability = null,
            Controller = new() { ProbeThreshold = probe, AlarmThreshold = alarm },
        };
        var policy = Evaluator.Evaluate(scenario).Policies["two-threshold"];

        Assert.Equal(noChange, policy.NoChangeCost.Value, 4 * noChangeError);
        Assert.Equal(changeAtStepOne, policy.ChangeAtStepOneCost.Value, 4 * changeAtStepOneError);
    }

    [Fact]
    public void On_the_frontier_two_thresholds_are_nowhere_worse_than_one()
    {
        LongTests.SkipUnlessAsked();
        static double SavingByProbing(IEnumerable<FrontierPoint> points)
        {
            double CostOf(ControllerType type) =>
                points.Where(point => point.Controller == type).Sum(point => point.ChangeAtStepOneCost);

            return CostOf(ControllerType.SingleThreshold) - CostOf(ControllerType.TwoThreshold);
        }

        var frontier = Evaluator.Frontier(ReferenceCosts.Row(1).Scenario);

        var bounds = frontier.GroupBy(point => point.Bound).ToArray();
        var savings = bounds.Select(SavingByProbing).ToArray();

        Assert.All(bounds, points => Assert.Equal(2, points.Count(point => point.NoChangeCost <= points.Key)));
        Assert.True(savings.Min() >= 0 && savings.Max() > 1000);
    }

    [Fact]
    public void Simulation_depends_on_the_seed_and_not_on_the_threads()
    {
        MonteCarloResult Run(int seed, int threads) =>
            MonteCarlo.Run(Scenarios.Paper.Plan(), new() { Seed = seed, Threads = threads });

        Assert.Equal(Run(seed: 5, threads: 1), Run(seed: 5, threads: 4));
        Assert.NotEqual(Run(seed: 5, threads: 1), Run(seed: 6, threads: 1));
    }

    [Fact]
    public void The_most_informative_policy_need_not_be_the_greedy_one()
    {
        // In the hall, "peek" says a little and stays. "enter" says nothing, but leads to the lab, where every step
        // says much.
        const string Json = """
            {
              "states": ["hall-0", "hall-1", "lab-0", "lab-1"],
              "actions": ["peek", "enter"],
              "regimes": [
                {
                  "name": "a",
                  "costs": [[0, 1], [0, 1], [1, null], [1, null]],
                  "transitions": [
                    [[0.5, 0.5, 0, 0], [0.5, 0.5, 0, 0], [0, 0, 0.5, 0.5], [0, 0, 0.5, 0.5]],
                    [[0, 0, 1, 0], [0, 0, 1, 0], [0, 0, 1, 0], [0, 0, 1, 0]]
                  ]
                },
                {
                  "name": "b",
                  "costs": [[0, 1], [0, 1], [1, null], [1, null]],
                  "transitions": [
                    [[0.6, 0.4, 0, 0], [0.6, 0.4, 0, 0], [0, 0, 0.9, 0.1], [0, 0, 0.9, 0.1]],
                    [[0, 0, 1, 0], [0, 0, 1, 0], [0, 0, 1, 0], [0, 0, 1, 0]]
                  ]
                }
              ]
            }
            """;

        var result = Evaluator.Evaluate(Scenario.Parse(Json));

        Assert.Equal((0.6 * Math.Log(1.2)) + (0.4 * Math.Log(0.8)), result.ProbeInformation.Value, 1e-4);
        Assert.Equal((0.9 * Math.Log(1.8)) + (0.1 * Math.Log(0.2)), result.MaxInformation.Value, 1e-4);
    }

    [Fact]
    public void Probing_pays_on_the_sample_machine()
    {
        var policies = Evaluator.Evaluate(Scenario.Load(Repository.File("config/machine.json"))).Policies;

        Assert.True(policies["two-threshold"].Cost < 0.9 * policies["single-threshold"].Cost);
    }
}
