using QcdMdp.Models;

namespace QcdMdp.Tests.Learning;

/// <summary>The adaptive controller on a general MDP, told only the first regime.</summary>
public class UnknownRegimeTests
{
    private const int Steps = 2000;
    private const int ChangeAt = 500;
    private const int Runs = 40;

    private static readonly int[] OneChange = Stretches((0, ChangeAt - 1), (1, Steps - ChangeAt + 1));

    [Fact]
    public void On_the_reference_plants_it_loses_far_less_than_the_best_forgetful_learner()
    {
        LongTests.SkipUnlessAsked();
        string[] names = ["queue", "scrambled"];

        var shares = names.Select(name =>
        {
            var reference = Plant.Reference(name)["unknownChange"];
            return ShareOfRivalsLoss(
                name,
                Plant.Named(name),
                (double)reference["bestForgetful"] - (double)reference["oracle"]
            );
        });

        AssertWellBelowRival([.. shares]);
    }

    [Fact]
    public void So_it_does_on_other_plants()
    {
        LongTests.SkipUnlessAsked();
        var shares = OtherPlants.ByName.Select(named =>
        {
            var plant = named.Value;
            var bestRival = ForgetfulLearner.Settings.Min(setting =>
                MeanCost(plant, OneChange, seed =>
                    new ForgetfulLearner(plant, setting.Keep, setting.Exploring, seed).Act
                )
            );
            return ShareOfRivalsLoss(named.Key, plant, bestRival - OracleCost(plant, OneChange));
        });

        AssertWellBelowRival([.. shares]);
    }

    [Theory]
    [InlineData("queue")]
    [InlineData("scrambled")]
    [InlineData("machine")]
    [InlineData("shuffled")]
    public void With_no_change_it_costs_under_one_percent_more_than_the_optimum(string name)
    {
        var plant = OtherPlants.ByName.GetValueOrDefault(name) ?? Plant.Named(name);
        var steady = new int[Steps];

        var ratio = AdaptiveCost(plant, steady) / OracleCost(plant, steady);

        TestContext.Current.TestOutputHelper.WriteLine($"{name}: {ratio:F4}");
        Assert.InRange(ratio, 0.99, 1.01);
    }

    [Theory]
    [InlineData("queue")]
    [InlineData("scrambled")]
    public void False_alarms_are_no_more_frequent_than_asked(string name)
    {
        LongTests.SkipUnlessAsked();
        const int MeanTime = 200;
        var plant = Plant.Named(name);
        var scenario = plant.Unknown();
        var plan = (
            scenario with
            {
                Controller = scenario.Controller with { MeanTimeBetweenFalseAlarms = MeanTime },
            }
        ).Plan();

        var times = Plant.Table(100, seed =>
            plant.Decisions(plan.CreateController(), new int[8 * MeanTime], seed).TakeWhile(next => !next.Alarm).Count()
        );

        TestContext.Current.TestOutputHelper.WriteLine($"{name}: {times.Average():F0}");
        Assert.InRange(times.Average(), MeanTime, 5 * MeanTime);
    }

    [Fact]
    public void It_dates_each_change_and_knows_a_regime_that_returns()
    {
        var plant = Plant.Named("scrambled");
        var plan = plant.Unknown().Plan();
        var regimes = Stretches((0, 300), (1, 1500), (0, 500), (1, 500), (2, 500));
        var firstPolicy = plant.BestPolicy(0);

        var runs = Plant.Table(20, seed => plant.Decisions(plan.CreateController(), regimes, seed));

        var names = runs.Select(run => (run[1799].Regime, run[2299].Regime, run[2799].Regime, run[3299].Regime))
            .ToList();
        TestContext.Current.TestOutputHelper.WriteLine(string.Join(' ', names));
        Assert.InRange(
            names.Count(run => run.Item2 == "r0" && run.Item3 == run.Item1 && run.Item4 != run.Item1),
            17,
            20
        );
        var returns = runs.Select(run => run.Skip(1800).First(decision => decision.Alarm)).ToList();
        Assert.InRange(returns.Count(alarm => Math.Abs(alarm.ChangedAt.Value - 1801) <= 10), 16, 20);
        Assert.InRange(
            returns.Count(alarm => alarm.Regime == "r0" && alarm.Action == firstPolicy[alarm.State]),
            17,
            20
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Rewards_reveal_that_the_cheap_action_has_become_dear(double noise)
    {
        var mdp = new FiniteMdp(["on"], ["cheap", "steady"], (_, _, _) => 1, (_, action) => 1 + action);
        var controller = (Plant.Named("queue").Unknown() with { Regimes = [new("usual", mdp)] })
            .Plan()
            .CreateController();
        var random = new Random(1);
        var decisions = new List<Decision> { controller.Observe(Observation.Request("a", step: 0, state: 0)) };

        for (var step = 1; step <= 600; step++)
        {
            var action = decisions[^1].Action;
            var cost = action == 0 && step > 300 ? 5 : 1 + action;
            var reward = -cost + (noise * ((2 * random.NextDouble()) - 1));
            decisions.Add(controller.Observe(new Observation("a", step, 0, action, 0) { Reward = reward }));
        }

        Assert.All(decisions[..301], decision => Assert.Equal((0, false), (decision.Action, decision.Alarm)));
        Assert.InRange(decisions.Single(decision => decision.Alarm).Step, 301, 340);
        Assert.All(decisions[400..], decision => Assert.Equal(1, decision.Action));
    }

    [Fact]
    public void Restoring_at_every_step_changes_nothing_and_the_state_stays_bounded()
    {
        var plant = Plant.Named("scrambled");
        var plan = plant.Unknown().Plan();
        int[] regimes = [.. Enumerable.Range(0, 3000).Select(step => step / 250 % 3)];
        var steady = plan.CreateController("a");
        var saved = steady.Save();
        var largest = 0;

        _ = plant.Run(regimes, new Random(1), Decide).Count();

        Assert.InRange(largest, 1000, 16_000);

        int Decide(Observation last)
        {
            var restored = plan.RestoreController("a", saved);
            var decision = restored.Observe(last);
            Assert.Equal(steady.Observe(last), decision);
            saved = restored.Save();
            largest = Math.Max(largest, saved.Length);
            return decision.Action;
        }
    }

    [Fact]
    public void Without_probing_it_never_explores()
    {
        var plant = Plant.Named("scrambled");
        var scenario = plant.Unknown();
        var greedy = scenario with { Controller = scenario.Controller with { Probing = false } };

        Assert.Contains(plant.Decisions(scenario.Plan().CreateController(), OneChange, seed: 1), next =>
            next.Mode == Mode.Probe
        );
        Assert.DoesNotContain(plant.Decisions(greedy.Plan().CreateController(), OneChange, seed: 1), next =>
            next.Mode == Mode.Probe
        );
    }

    [Theory]
    [InlineData(30, 3)]
    [InlineData(5, 6)]
    [InlineData(3, 11)]
    public void A_greater_jump_in_reward_is_noticed_sooner(double deviations, double mostSteps)
    {
        var plant = Plant.Named("queue");
        var plan = plant.Unknown().Plan();
        int Delay(int seed)
        {
            var (controller, random) = (plan.CreateController(), new Random(seed));
            Decision Observe(Observation seen) =>
                controller.Observe(
                    seen with
                    {
                        Reward =
                            seen.Reward
                            + MathNet.Numerics.Distributions.Normal.Sample(
                                random,
                                seen.Step > ChangeAt ? deviations : 0,
                                1
                            ),
                    }
                );
            var log = plant.Run(new int[Steps], random, _ => 1).Select(Observe);
            return (int)log.First(decision => decision.Alarm && decision.Step > ChangeAt).Step - ChangeAt;
        }

        var delay = Enumerable.Range(0, Runs).Select(Delay).Order().ElementAt(Runs / 2);

        TestContext.Current.TestOutputHelper.WriteLine($"{delay}");
        Assert.InRange(delay, 2, mostSteps);
    }

    [Fact]
    public void Noisy_rewards_with_rare_wild_ones_keep_the_rate_of_false_alarms()
    {
        var plant = Plant.Named("queue");
        var (controller, random) = (plant.Unknown().Plan().CreateController(), new Random(1));
        var log = plant
            .Run(new int[100_000], random, _ => 1)
            .Select(seen =>
                seen with
                {
                    Reward = seen.Reward + MathNet.Numerics.Distributions.StudentT.Sample(random, 0, 1, 3),
                }
            );

        Assert.InRange(log.Count(seen => controller.Observe(seen).Alarm), 0, 100_000 / 5000);
    }

    [Fact]
    public void A_plant_past_the_limit_is_refused_with_the_cure()
    {
        var large = Plant.Of(
            regimes: 1,
            states: 501,
            actions: 2,
            (_, _, _) => Enumerable.Range(0, 501).Select(next => (next, 1.0)),
            (state, _) => state
        );

        var refusal = Assert.Throws<ScenarioException>(() => large.Unknown().Plan());

        Assert.Contains(
            "it would have to learn 502002 transitions, and its limit is 500000. Merge states",
            refusal.Message
        );
    }

    private static int[] Stretches(params (int Regime, int Steps)[] stretches) =>
        [.. stretches.SelectMany(stretch => Enumerable.Repeat(stretch.Regime, stretch.Steps))];

    private static void AssertWellBelowRival(double[] shares)
    {
        Assert.All(shares, share => Assert.InRange(share, -0.1, 0.9));
        Assert.InRange(shares.Average(), 0, 0.6);
    }

    private static double ShareOfRivalsLoss(string name, Plant plant, double rivalsLoss)
    {
        var loss = AdaptiveCost(plant, OneChange) - OracleCost(plant, OneChange);
        TestContext.Current.TestOutputHelper.WriteLine(
            $"{name}: {loss:F4} against {rivalsLoss:F4}, or {loss / rivalsLoss:F2}"
        );
        return loss / rivalsLoss;
    }

    private static double AdaptiveCost(Plant plant, int[] regimes)
    {
        var plan = plant.Unknown().Plan();
        return MeanCost(plant, regimes, _ => ActionsOf(plan.CreateController()));

        static Func<Observation, int> ActionsOf(Controller controller) => last => controller.Observe(last).Action;
    }

    private static double OracleCost(Plant plant, int[] regimes)
    {
        var policies = Plant.Table(2, plant.BestPolicy);
        return MeanCost(plant, regimes, _ => last => policies[regimes[last.Step]][last.NextState ?? last.State]);
    }

    private static double MeanCost(Plant plant, int[] regimes, Func<int, Func<Observation, int>> policyOfRun) =>
        Enumerable
            .Range(0, Runs)
            .Average(seed =>
                plant.Run(regimes, new Random(seed), policyOfRun(seed)).Average(step => -step.Reward.Value)
            );
}
