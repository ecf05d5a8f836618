using QcdMdp.Tests.Driven;
using QcdMdp.Tests.Learning;

namespace QcdMdp.Tests.Safety;

/// <summary>A plan that is fitted from the log of a rule, and then has that rule as its fallback.</summary>
public class FittedPlanTests(ITestOutputHelper output)
{
    private const int LogSteps = 5000;
    private const int TrialSteps = 40_000;

    private static readonly Scenario Basis = new() { Discount = Plant.Discount };

    public static TheoryData<string> Rules => ["steady", "noisy", "best", "best and noisy", "slow", "told the regime"];

    /// <summary>No constant of the safeguards was chosen on any of these plants.</summary>
    [Theory]
    [MemberData(nameof(Rules))]
    public void It_costs_at_most_two_percent_more_than_the_rule(string rule)
    {
        LongTests.SkipUnlessAsked();
        var plants = OtherPlants
            .ByName.Append(new("queue", Plant.Named("queue")))
            .Append(new("scrambled", Plant.Named("scrambled")));

        var ratios = plants.Select(named => (named.Key, Ratio: Math.Round(Ratio(named.Value, rule), 3))).ToList();

        output.WriteLine(string.Join(' ', ratios));
        Assert.All(ratios, one => Assert.InRange(one.Ratio, 0, 1.02));
        Assert.True(rule != "noisy" || ratios.Average(one => one.Ratio) < 0.95, "It never left a poor rule.");
    }

    [Theory]
    [InlineData("taxi")]
    [InlineData("requests")]
    public void So_it_does_for_an_autoscaler_whose_numbers_are_binned(string trace)
    {
        var loads = Autoscaler.RealLoads(trace);
        static int Bin(Autoscaler.Pool pool) =>
            (4 * (pool.Servers - 1)) + (pool.Waiting > 0 ? 3 : (int)Math.Min(2, 3 * pool.Use));
        List<Observation> Run(double[] some, Func<Observation, int> choose)
        {
            var (rule, pool) = (Autoscaler.Rival(target: 0.8, window: 3), new Autoscaler.Pool(4, 0));
            List<Observation> log = [Observation.Request("a", 0, Bin(pool))];
            foreach (var load in some)
            {
                var (state, action) = (Bin(pool), choose(log[^1] with { Fallback = rule(pool, 0) - 1 }));
                (pool, var cost) = Autoscaler.Step(pool, action + 1, load, speed: 1);
                log.Add(new Observation("a", log.Count, state, action, Bin(pool)) { Reward = -cost });
            }

            return log;
        }

        var (first, second) = (loads[..(loads.Length / 2)], loads[(loads.Length / 2)..]);
        var fit = RegimeFit.FromTransitions(Run(first, seen => seen.Fallback.Value), Basis, regimes: 1);
        var controller = fit.Scenario.Plan().CreateController();

        var ratio =
            Run(second, seen => controller.Observe(seen).Action).Sum(seen => seen.Reward)
            / Run(second, seen => seen.Fallback.Value).Sum(seen => seen.Reward);

        Assert.InRange(ratio.Value, 0, 1.02);
        Assert.Contains(fit.Notes, note => note.Contains("depend on more than the state"));
    }

    [Fact]
    public void A_state_or_an_action_that_the_log_never_showed_is_outside_and_not_refused()
    {
        // The log has states 0, 1 and 5. The rule takes action 1 in the last, and otherwise 0.
        var random = new Random(1);
        int[] states = [.. Enumerable.Range(0, 1001).Select(_ => new[] { 0, 1, 5 }[random.Next(3)])];
        var log = states
            .Zip(states.Skip(1))
            .Select(
                (move, step) =>
                    new Observation("a", step + 1, move.First, move.First / 5, move.Second) { Reward = -move.First }
            );
        var controller = Scenario.Parse(RegimeFit.FromTransitions(log, Basis).ToJson()).Plan().CreateController();
        var notices = new Notices();
        (int, int, bool) After(int action, int next, int? fallback = null)
        {
            var seen = new Observation("a", controller.LastStep + 1, controller.LastState, action, next)
            {
                Fallback = fallback,
            };
            Assert.True(controller.TryReceive(seen, notices, out var decision));
            return (decision.State, decision.Action, decision.Outside);
        }

        Assert.Equal((1, 0, false), After(0, next: 1, fallback: 0));
        Assert.Equal((2, 0, true), After(0, next: 2));
        Assert.Equal((4, 1, true), After(0, next: 4));
        Assert.Equal((40, 1, true), After(1, next: 40));
        Assert.Equal((41, 9, true), After(1, next: 41, fallback: 9));
        Assert.Equal((5, 1, false), After(9, next: 5));
        Assert.Contains("action 9 was taken in state 41", notices[^1].Reason);
        Assert.Equal((0, 1, true), After(1, next: 0, fallback: 1));
        Assert.Equal(1, controller.Step(0, 1, 4));
    }

    [Fact]
    public void A_log_of_random_actions_is_trusted_over_a_poor_fallback()
    {
        var (plant, random) = (Plant.Named("scrambled"), new Random(2));
        var fit = RegimeFit.FromTransitions(
            [.. plant.Run(new int[30_000], random, _ => random.Next(plant.Actions))],
            Basis,
            regimes: 1
        );

        // Not the learner, which keeps to the fallback once an alarm has taken it out of the logged regime.
        var plan = (fit.Scenario with { Controller = new() }).Plan();
        var (helped, alone) = (plan.CreateController(), plan.CreateController());
        double Cost(Func<Observation, int> policy) =>
            -plant.Run(new int[TrialSteps], new Random(3), policy).Average(seen => seen.Reward.Value);

        var gained = Cost(_ => 0) - Cost(seen => helped.Observe(seen with { Fallback = 0 }).Action);

        Assert.False(fit.Scenario.Evidence.RuleKnewMore);
        Assert.InRange(gained / (Cost(_ => 0) - Cost(seen => alone.Observe(seen).Action)), 0.8, 1.05);
    }

    // The log and the trial both pass through two regimes.
    private static double Ratio(Plant plant, string rule)
    {
        static int RegimeAt(long step) => (int)(step / 1000 % 2);
        int[][] best =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(regime => plant.Solve(plant.Transitions[regime], new double[plant.States], sweeps: 500)),
        ];
        List<Observation> Run(int steps, int seed, Func<Observation, int> choose)
        {
            var random = new Random(seed + 1);
            int Wanted(Observation seen, int state) =>
                rule switch
                {
                    "noisy" or "best and noisy" when random.NextDouble() < 0.2 => random.Next(plant.Actions),
                    "slow" when seen.Step % 3 > 0 => seen.Action.Value,
                    "best" or "best and noisy" => best[0][state],
                    "told the regime" => best[RegimeAt(seen.Step)][state],
                    _ => state * plant.Actions / plant.States,
                };
            var regimes = Enumerable.Range(0, steps).Select(step => RegimeAt(step));
            return
            [
                .. plant.Run(regimes, new Random(seed), seen =>
                    choose(seen with { Fallback = Wanted(seen, seen.NextState ?? 0) })
                ),
            ];
        }

        var controller = RegimeFit
            .FromTransitions(Run(LogSteps, seed: 10, seen => seen.Fallback.Value), Basis)
            .Scenario.Plan()
            .CreateController();
        return (
            Run(TrialSteps, seed: 20, seen => controller.Observe(seen).Action).Sum(seen => seen.Reward)
            / Run(TrialSteps, seed: 20, seen => seen.Fallback.Value).Sum(seen => seen.Reward)
        ).Value;
    }
}
