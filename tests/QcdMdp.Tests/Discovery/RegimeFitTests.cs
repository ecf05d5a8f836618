using MathNet.Numerics.Distributions;
using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Tests.Discovery;

public class RegimeFitTests
{
    private static readonly Scenario Basis = new() { Discount = Plant.Discount };
    private static readonly double[][] Sticky =
    [
        [0.99, 0.01],
        [0.02, 0.98],
    ];

    [Theory]
    [InlineData("queue", "twoRecurring")]
    [InlineData("scrambled", "twoRecurring")]
    [InlineData("queue", "threeRecurring")]
    [InlineData("scrambled", "threeRecurring")]
    public void The_fitted_scenario_has_the_true_regimes_and_controls_almost_as_well(string name, string kind)
    {
        LongTests.SkipUnlessAsked();
        var plant = Plant.Named(name);
        var chain = Plant.ChainOf(name, kind);

        var fit = RegimeFit.FromTransitions(RandomLog(plant, chain, steps: 60_000), Basis);

        var printed = Scenario.Parse(fit.ToJson());
        var ratio =
            plant.DiscountedCost(printed.Plan(), chain, runs: 1500).Mean
            / plant.DiscountedCost(plant.Recurring(chain).Plan(), chain, runs: 1500).Mean;
        TestContext.Current.TestOutputHelper.WriteLine($"{ratio:F4} {string.Join('\n', fit.Notes)}");
        Assert.Equal((chain.Length, ControllerType.Optimal), (printed.Regimes.Count, printed.Controller.Type));
        Assert.InRange(ratio, 0.98, 1.02);
        Assert.Contains(fit.Notes, note =>
            note.StartsWith("On the last 12000 steps, held out", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("queue")]
    [InlineData("scrambled")]
    public void A_plant_that_never_changes_has_one_regime_whatever_the_shape_of_its_noise(string name)
    {
        var random = new Random(2);
        var log = RandomLog(
                Plant.Named(name),
                [
                    [1],
                ],
                steps: 10_000
            )
            .Select(step => step with { Reward = step.Reward - (random.Next(10) == 0 ? 20 : 0) });

        var scenario = RegimeFit.FromTransitions(log).Scenario;

        Assert.Equal((1, ControllerType.Adaptive), (scenario.Regimes.Count, scenario.Controller.Type));
    }

    [Fact]
    public void Regimes_that_differ_only_in_cost_are_found_from_the_rewards()
    {
        var random = new Random(1);
        var log = Plant
            .Walk(Sticky, random)
            .Take(10_000)
            .Select(
                (regime, index) =>
                {
                    var action = random.Next(2);
                    var cost = action == 0 ? 1 + (3 * regime) : 2;
                    return new Observation("a", index + 1, 0, action, 0) { Reward = Normal.Sample(random, -cost, 0.5) };
                }
            );

        var scenario = Scenario.Parse(RegimeFit.FromTransitions(log).ToJson());

        Assert.Equal(
            [1, 2, 4, 2],
            scenario.Regimes.SelectMany(regime => regime.Mdp.Costs).Select(cost => Math.Round(cost.Value, 1))
        );
        Assert.Equal(0.5, scenario.RewardNoise.Value, 0.02);
        Assert.Equal(0.02, scenario.RegimeTransitions[1][0], 0.005);
    }

    [Fact]
    public void A_cost_of_arrival_is_priced_by_where_each_regime_leads()
    {
        var plant = Plant.Named("scrambled");
        var log = RandomLog(plant, Sticky, steps: 30_000).Select(step => step with { Reward = -step.NextState });

        var scenario = RegimeFit.FromTransitions(log).Scenario;

        foreach (var (regime, fitted) in scenario.Regimes.Index())
        {
            var expected = plant.Transitions[regime][0][0].Select((chance, next) => chance * next).Sum();
            Assert.Equal(expected, fitted.Mdp.Costs[0].Value, 0.25);
        }
    }

    [Fact]
    public void An_untried_action_is_forbidden_and_so_is_one_that_was_lucky_once()
    {
        var plant = Plant.Named("queue");
        var random = new Random(1);
        var log = plant.Run(Plant.Walk(Sticky, random).Take(8000), random, _ => random.Next(2)).ToList();
        log.Add(new Observation("b", 1, state: 3, action: 2, nextState: 0) { Reward = 100 });

        var fit = RegimeFit.FromTransitions(log);

        var decisions = plant.Decisions(
            fit.Scenario.Plan().CreateController(),
            Plant.Walk(Sticky, random).Take(3000),
            seed: 2
        );
        Assert.DoesNotContain(decisions, decision => decision.Action == 2);
        Assert.Contains(fit.Notes, note =>
            note.Contains("are forbidden: 'a2' in 's0' (0)") && note.Contains("'a2' in 's3' (1)")
        );
    }

    [Fact]
    public void A_state_that_is_never_left_is_a_trap_at_the_highest_cost()
    {
        var log = RandomLog(
                Plant.Named("scrambled"),
                [
                    [1],
                ],
                steps: 2000
            )
            .Append(new Observation("b", 1, 0, 0, 6) { Reward = -1 })
            .ToList();

        var fit = RegimeFit.FromTransitions(log);

        var costs = fit.Scenario.Regimes[0].Mdp.Costs;
        Assert.Equal([costs.Max(), null, null], costs.Skip(6 * 3));
        Assert.Contains(fit.Notes, note => note.EndsWith("says outside there: 's6'.", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(150, true, "too short to fit: it has 150 transitions, and at least 200 are needed. Record more")]
    [InlineData(0, true, "too short to fit: it has 0 transitions")]
    [InlineData(5000, false, "The log has no rewards, so nothing says what an action costs. Add a reward column")]
    public void A_log_that_cannot_be_fitted_is_refused_with_the_cure(int steps, bool hasRewards, string message)
    {
        var log = RandomLog(Plant.Named("queue"), Sticky, steps)
            .Select(step => hasRewards ? step : step with { Reward = null });

        Assert.Contains(message, Assert.Throws<ScenarioException>(() => RegimeFit.FromTransitions(log)).Message);
    }

    [Fact]
    public void Regimes_of_demand_see_through_a_shelf_that_hides_the_high_one()
    {
        const int Shelf = 11;
        var random = new Random(1);
        int[] demand =
        [
            .. Plant.Walk(Sticky, random).Take(6000).Select(regime => Poisson.Sample(random, regime == 0 ? 4 : 12)),
        ];
        var sales = new DemandSeries("a", [.. demand.Select(units => (int?)Math.Min(units, Shelf))])
        {
            InStock = [.. demand.Select(units => units < Shelf)],
        };

        var fit = RegimeFit.FromSales([sales], Scenarios.Adaptive, regimes: 2);

        var scenario = Scenario.Parse(fit.ToJson());
        TestContext.Current.TestOutputHelper.WriteLine(fit.ToJson() + string.Join('\n', fit.Notes));
        Assert.Equal(4, scenario.Regimes[0].Demand.Mean, 0.15);
        Assert.Equal(12, scenario.Regimes[1].Demand.Mean, 0.4);
        Assert.Equal(0.01, scenario.RegimeTransitions[0][1], 0.004);

        // At a critical ratio of 0.9, Poisson demand of 4 calls for 7.
        Assert.Equal(7, scenario.Plan().CreateController().Observe(Observation.Request("a", step: 0, state: 0)).Action);
    }

    private static IEnumerable<Observation> RandomLog(Plant plant, double[][] chain, int steps)
    {
        var random = new Random(1);
        return plant.Run(Plant.Walk(chain, random).Take(steps), random, _ => random.Next(plant.Actions));
    }
}
