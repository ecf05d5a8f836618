using static QcdMdp.Tests.Learning.WindyGrid;

namespace QcdMdp.Tests.Learning;

/// <summary>The paper's example of a robot, when the wind changes to one that it is not told.</summary>
public class WindyGridTests(ITestOutputHelper output)
{
    private const int ChangeAt = 300;
    private const int Steps = 3000;

    /// <summary>
    /// The seeds differ from those that the constants were chosen on, and so do the last two winds.
    /// </summary>
    [Theory]
    [InlineData("cliff", true, 0, 0, 2, 0.3)]
    [InlineData("cliff", false, 0, 0, 2, 0.3)]
    [InlineData("cliff", true, 0, 0.3, 2, 0.3)]
    [InlineData("pits", true, 1, 0.3, 2, 0.3)]
    [InlineData("cliff", true, 3, 0.2, 2, 0.5)]
    [InlineData("cliff", false, 1, 0.1, 2, 0.2)]
    public void It_loses_under_a_quarter_of_what_never_adapting_does(
        string layout,
        bool pushes,
        int from,
        double chanceBefore,
        int to,
        double chance
    ) =>
        Assert.InRange(
            ShareOfLoss(new WindyGrid(30, layout, pushes), new(from, chanceBefore), new(to, chance)),
            -0.1,
            0.25
        );

    [Fact]
    public void Where_the_old_route_is_nearly_as_good_it_gains_less() =>
        Assert.InRange(ShareOfLoss(new WindyGrid(30, "pits", Pushes: true), new(0, 0.4), new(1, 0.4)), -0.1, 1);

    [Fact]
    public void A_large_plant_survives_a_restart_and_allocates_nothing()
    {
        var grid = new WindyGrid(12, "cliff", Pushes: true);
        var plan = grid.Unknown(default).Plan();
        var (steady, restarted) = (plan.CreateController("robot"), plan.CreateController("robot"));
        var log = new List<Observation>();

        grid.Run(default, new Wind(2, 0.4), changeAt: 50, steps: 250, seed: 1, seen =>
        {
            log.Add(seen);
            restarted = plan.RestoreController("robot", restarted.Save());
            var decision = steady.Observe(seen);
            Assert.Equal(decision, restarted.Observe(seen));
            return decision.Action;
        });

        Assert.StartsWith("learned", steady.Observe(Observation.Request("robot", 300, 0)).Regime);
        Allocation.AssertNone(plan.CreateController, fresh =>
        {
            foreach (var seen in log)
            {
                fresh.Observe(seen);
            }
        });
    }

    private static Func<Observation, int> Following(Controller controller) => seen => controller.Observe(seen).Action;

    private double ShareOfLoss(WindyGrid grid, Wind before, Wind after)
    {
        LongTests.SkipUnlessAsked();

        var (first, second, plan) = (grid.Optimum(before), grid.Optimum(after), grid.Unknown(before).Plan());
        double Cost(int runs, Func<Func<Observation, int>> policy) =>
            Enumerable.Range(100, runs).Average(seed => grid.Run(before, after, ChangeAt, Steps, seed, policy()).Cost);

        var ours = Cost(runs: 3, () => Following(plan.CreateController()));

        var oracle = Cost(runs: 20, () => seen => (seen.Step + 1 < ChangeAt ? first : second)[seen.NextState ?? 0]);
        var never = Cost(runs: 20, () => seen => first[seen.NextState ?? 0]);
        output.WriteLine($"{(ours - oracle) / (never - oracle):F2}");
        return (ours - oracle) / (never - oracle);
    }
}
