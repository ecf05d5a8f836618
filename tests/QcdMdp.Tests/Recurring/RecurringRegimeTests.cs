using System.Xml.Linq;
using CsCheck;
using QcdMdp.Control;
using QcdMdp.Evaluation;
using QcdMdp.Files;
using QcdMdp.Recurring;
using QcdMdp.Simulation;

namespace QcdMdp.Tests.Recurring;

public class RecurringRegimeTests
{
    private static readonly double[][] Sticky =
    [
        [0.99, 0.01],
        [0.02, 0.98],
    ];

    private static Scenario Shelf =>
        Scenarios.WithMeans(2, 8) with
        {
            ChangeProbability = null,
            RegimeTransitions = Sticky,
            Controller = new() { Type = ControllerType.Optimal },
        };

    [Theory]
    [InlineData("queue", "twoRecurring")]
    [InlineData("scrambled", "twoRecurring")]
    [InlineData("queue", "threeRecurring")]
    [InlineData("scrambled", "threeRecurring")]
    public void The_optimum_matches_the_reference_and_a_simulation_confirms_it(string name, string kind)
    {
        LongTests.SkipUnlessAsked();
        var plant = Plant.Named(name);
        var chain = Plant.ChainOf(name, kind);
        var reference = Plant.Reference(name)[kind];

        var result = Evaluator.Evaluate(plant.Recurring(chain));

        var cost = result.Policies["optimal"].Cost;
        var (simulated, error) = plant.DiscountedCost(result.PlanOf("optimal"), chain, runs: 6000);
        TestContext.Current.TestOutputHelper.WriteLine(
            $"{result.LowerBound} to {cost}; simulated {simulated:F2} ± {error:F2}; "
                + string.Join(", ", result.Policies.Select(policy => $"{policy.Key} {policy.Value.Cost:F2}"))
        );
        Assert.Equal(result.UpperBound, cost);
        Assert.InRange(cost / result.LowerBound.Value, 1, chain.Length == 2 ? 1.001 : 1.01);
        Assert.InRange(simulated, result.LowerBound.Value - (3 * error), cost + (3 * error));
        Assert.Equal((double)reference["regimeInView"], result.Policies["oracle"].Cost, tolerance: 0.006);
        if (reference["optimum"] is { } optimum)
        {
            Assert.Equal(1, cost / (double)optimum, tolerance: 0.001);
        }
        else
        {
            Assert.InRange(cost, 0, (double)reference["qmdp"] + (2 * (double)reference["qmdpError"]));
        }
    }

    [Fact]
    public void A_change_that_lasts_costs_what_the_papers_optimum_does()
    {
        var once = Scenarios.Paper with { Controller = new() { Type = ControllerType.Optimal } };
        var asChain = once with
        {
            ChangeProbability = null,
            RegimeTransitions =
            [
                [0.99, 0.01],
                [0, 1],
            ],
        };

        var bounds = new RecurringPlan(asChain, WorkContext.None).Optimum;

        var papers = Evaluator.Evaluate(once);
        Assert.InRange(bounds.LowerBound, 0.999 * papers.LowerBound.Value, papers.Policies["optimal"].Cost);
        Assert.InRange(bounds.UpperBound, papers.LowerBound.Value, 1.001 * papers.Policies["optimal"].Cost);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    public void More_regimes_are_simulated_between_their_bounds(int regimes)
    {
        LongTests.SkipUnlessAsked();
        var chain = Plant.Table(regimes, from => Plant.Table(regimes, to => from == to ? 0.98 : 0.02 / (regimes - 1)));
        var scenario = Shelf with
        {
            Regimes = Scenarios.WithMeans(Plant.Table(regimes, regime => 1 + (1.5 * regime))).Regimes,
            RegimeTransitions = chain,
        };

        var recurring = new RecurringPlan(scenario, WorkContext.None);

        var bounds = recurring.Optimum;
        var simulated = MonteCarlo.Run(recurring.ToPlan([]), new() { Runs = 1000 });
        TestContext.Current.TestOutputHelper.WriteLine(
            $"{bounds.LowerBound} to {bounds.UpperBound}; {simulated.Cost} ± {simulated.StandardError}"
        );
        Assert.InRange(
            simulated.Cost,
            bounds.LowerBound - (3 * simulated.StandardError),
            bounds.UpperBound + (3 * simulated.StandardError)
        );
        Assert.InRange(bounds.Gap, 0, 0.1);
    }

    [Fact]
    public void The_belief_is_that_of_Bayes_rule()
    {
        var plant = Plant.Named("scrambled");
        var controller = plant.Recurring(Sticky).Plan().CreateController();
        var first = 0.01 * plant.Transitions[1][2][0][3];
        var second = 0.99 * plant.Transitions[0][2][0][3];
        var changed = first / (first + second);

        var afterOne = controller.Observe(new Observation("a", 1, 0, 2, 3));
        var afterClosure = controller.Observe(new Observation("a", 2, 3, 0, 3) { Closed = true });

        Assert.Equal(changed, afterOne.Posterior.Value, 1e-9);
        Assert.Equal(changed / (1 - changed), afterOne.Statistic, 1e-9);
        Assert.Equal((0.98 * changed) + (0.01 * (1 - changed)), afterClosure.Posterior.Value, 1e-9);
    }

    [Fact]
    public void Each_change_raises_one_alarm_with_its_date_and_its_regime()
    {
        var plant = Plant.Named("scrambled");
        var plan = plant.Recurring(Plant.ChainOf("scrambled", "threeRecurring")).Plan();
        int[] regimes = [.. Enumerable.Range(0, 10_000).Select(step => step / 200 % 3)];

        var decisions = plant.Decisions(plan.CreateController(), regimes, seed: 1);

        var alarms = decisions.FindAll(decision => decision.Alarm);
        var right = alarms.FindAll(alarm =>
            alarm.Regime == $"r{regimes[alarm.Step - 1]}"
            && Math.Abs(Math.IEEERemainder(alarm.ChangedAt.Value - 1, 200)) <= 15
        );
        TestContext.Current.TestOutputHelper.WriteLine($"{alarms.Count} alarms, {right.Count} right");
        // There are 49 changes. The chain expects one every 40 steps or so, which makes it quick to believe in one.
        Assert.InRange(alarms.Count, 49, 59);
        Assert.InRange(right.Count, 44, 49);
        Assert.InRange(decisions.Count(decision => decision.Regime == $"r{regimes[decision.Step - 1]}"), 9200, 10_000);
    }

    [Fact]
    public void A_step_allocates_nothing_and_a_restored_controller_carries_on()
    {
        var plant = Plant.Named("queue");
        var chain = Plant.ChainOf("queue", "threeRecurring");
        var plan = plant.Recurring(chain).Plan();
        var random = new Random(1);
        var log = plant.Run(Plant.Walk(chain, random).Take(2000), random, _ => random.Next(3)).ToArray();
        var stepping = plan.CreateController("a");
        var saved = stepping.Save();

        foreach (var transition in log)
        {
            var action = stepping.Step(transition.State, transition.Action.Value, transition.NextState.Value);

            var restored = plan.RestoreController("a", saved);
            Assert.Equal(action, restored.Observe(transition).Action);
            saved = restored.Save();
        }

        Assert.Equal(stepping.Save(), saved);
        Allocation.AssertNone(plan.CreateController, fresh =>
        {
            foreach (var transition in log)
            {
                fresh.Step(transition.State, transition.Action.Value, transition.NextState.Value);
            }
        });
    }

    [Fact]
    public void Simulated_plants_follow_the_chain()
    {
        var plan = Shelf.Plan();
        var fleet = new PlantFleet(Shelf, new() { Steps = 60_000 });
        var controller = plan.CreateController();
        var surging = new List<bool>();

        while (fleet.NextRound() is [var report])
        {
            if (fleet.Apply(controller.Observe(report)) is { } step)
            {
                surging.Add(step.TrueRegime == "r1");
            }
        }

        // The second regime holds 0.01 / (0.01 + 0.02) of the time, and is entered once in 100 + 50 steps.
        Assert.Equal(1 / 3.0, surging.Average(isSurge => isSurge ? 1.0 : 0), 0.04);
        Assert.InRange(surging.Zip(surging.Skip(1)).Count(pair => pair is (false, true)), 350, 450);
    }

    [Fact]
    public void A_threshold_controller_switches_back_and_forth()
    {
        var plant = Plant.Named("scrambled");
        var plan = (
            plant.Recurring(Sticky) with
            {
                Controller = new() { AlarmThreshold = 1e5, ProbeThreshold = 1e3 },
            }
        ).Plan();

        var decisions = plant.Decisions(
            plan.CreateController(),
            Enumerable.Range(0, 1200).Select(step => step / 300 % 2),
            seed: 1
        );

        Assert.Equal(
            ["r1", "r0", "r1"],
            decisions.Where(decision => decision.Alarm).Select(decision => decision.Regime)
        );
    }

    [Fact]
    public void The_export_holds_the_chain()
    {
        using var text = new StringWriter();

        Pomdpx.Write(Shelf, text);

        var ofRegime = XDocument
            .Parse(text.ToString())
            .Descendants("CondProb")
            .Single(table => (string)table.Element("Var") == "regime_1");
        Assert.Equal(["0.99 0.01", "0.02 0.98"], ofRegime.Descendants("ProbTable").Select(row => row.Value));
    }

    [Theory]
    [InlineData("[[0.9, 0.2], [0.1, 0.9]]", "regimeTransitions[0] sums to 1.1. Make the probabilities sum to 1.")]
    [InlineData("[[0.9, 0.1]]", "regimeTransitions has 1 rows, but there are 2 regimes. Give one row for each.")]
    [InlineData("[[0.9, 0.1], [1]]", "regimeTransitions[1] has 1 entries, but needs 2")]
    [InlineData("[[0.9, 0.1], null]", "regimeTransitions[1] has 0 entries, but needs 2")]
    [InlineData("[[1.5, -0.5], [0, 1]]", "regimeTransitions[0][0] is 1.5, but must be from 0 to 1.")]
    [InlineData("[[1, 0], [0, 1]], \"changeProbability\": 0.1", "both say how the regime changes. Keep one.")]
    public void A_wrong_chain_is_refused_with_the_cure(string chain, string problem)
    {
        var json = $$"""
            {
              "inventory": { "capacity": 9, "holdingCost": 1, "shortageCost": 9 },
              "regimes": [
                { "name": "low", "demand": { "type": "poisson", "mean": 1 } },
                { "name": "high", "demand": { "type": "poisson", "mean": 4 } }
              ],
              "regimeTransitions": {{chain}}
            }
            """;

        Assert.Contains(problem, Assert.Throws<ScenarioException>(() => Scenario.Parse(json)).Message);
    }

    [Fact]
    public void Any_belief_is_the_weighted_mean_of_its_corners()
    {
        var weights = Gen.OneOf(Gen.Const(0.0), Gen.Double[0, 1]).Array[2, 8].Where(all => all.Sum() > 0.01);
        Gen.Select(weights, Gen.Int[1, 5]).Seeded().Sample(AssertLocated, iter: 300, threads: 1);

        static void AssertLocated(double[] raw, int intervals)
        {
            var belief = Array.ConvertAll(raw, weight => weight / raw.Sum());
            var lattice = new BeliefLattice(belief.Length, intervals);
            var corners = new int[belief.Length];
            var shares = new double[belief.Length];

            lattice.Locate(belief, corners, shares);

            Assert.All(shares, share => Assert.InRange(share, 0, 1));
            foreach (var (regime, chance) in belief.Index())
            {
                Assert.Equal(
                    chance,
                    corners.Zip(shares).Sum(corner => corner.Second * lattice.Belief(corner.First)[regime]),
                    1e-12
                );
            }
        }
    }
}
