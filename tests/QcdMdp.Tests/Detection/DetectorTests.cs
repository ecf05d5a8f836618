using System.Globalization;
using System.Text.Json.Nodes;
using CsCheck;
using QcdMdp.Control;
using QcdMdp.Detection;
using QcdMdp.Evaluation;
using QcdMdp.Planning;

namespace QcdMdp.Tests.Detection;

public class DetectorTests
{
    [Theory]
    [InlineData(null)]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(6)]
    public void Glr_is_the_largest_sum_over_starts_and_regimes(int? window)
    {
        // Eleven alternatives fill one vector and leave three for the scalar loop.
        double[] means = [4, 0.5, 1, 2, 3, 5, 6, 7, 8, 9, 10, 12];
        var plan = GlrThatNeverAlarms(Scenarios.WithMeans(means), window);

        Gen.Int[0, 15].Array[1, 40].Seeded().Sample(CheckEveryStep, iter: 30, threads: 1);

        void CheckEveryStep(int[] demands)
        {
            var controller = plan.CreateController();
            for (var now = 1; now <= demands.Length; now++)
            {
                SellFromFullShelf(controller, demands[now - 1]);

                var longest = window is null ? now : Math.Min(now, window.Value + 1);
                var sums =
                    from mean in means.Skip(1)
                    from length in Enumerable.Range(1, longest)
                    select demands[(now - length)..now].Sum(demand => PoissonLogRatio(demand, mean));
                Assert.Equal(sums.Max(), controller.Statistic, 1e-9);
            }
        }

        double PoissonLogRatio(int demand, double mean) => (demand * Math.Log(mean / means[0])) - (mean - means[0]);
    }

    [Theory]
    [InlineData(14, "mean=14")]
    [InlineData(1, "mean=1")]
    public void A_family_finds_rises_and_falls_and_names_the_likeliest_member(int demand, string regime)
    {
        var scenario = Scenarios.WithMeans(6) with
        {
            Family = new()
            {
                Min = 1,
                Max = 16,
                Resolution = 1,
                MinimumChange = 2,
            },
            Controller = Scenarios.Log(DetectorType.Glr) with { AlarmThreshold = 30 },
        };
        var controller = scenario.Plan().CreateController();

        var alarm = Enumerable
            .Range(1, 20)
            .Select(step => controller.Observe(new Observation("a", step, 0, 20, 20 - demand)))
            .First(decision => decision.Alarm);

        Assert.Equal(regime, alarm.Regime);
    }

    // From pois.cusum.arl in the R package spc 0.6.7.
    [Theory]
    [InlineData(3.432099, 188.4914, 4.341232)]
    [InlineData(5.720164, 1927.334, 6.667717)]
    public void Cusum_run_lengths_match_those_of_spc(double threshold, double noChange, double changeAtStepOne)
    {
        // Holding is free and shortage dear, so the shelf never runs out.
        var scenario = Scenarios.WithMeans(2, 4.28806568255) with
        {
            Inventory = new()
            {
                Capacity = 25,
                HoldingCost = 0,
                ShortageCost = 1e9,
            },
            Controller = new()
            {
                Type = ControllerType.AlwaysProbe,
                Detector = DetectorType.Cusum,
                AlarmThreshold = threshold,
            },
        };
        var solved = new SolvedModel(scenario, WorkContext.None);
        var table = solved.CreatePolicyTable(new Thresholds(Probe: double.NegativeInfinity, Alarm: threshold));
        var options = new MonteCarloOptions
        {
            Runs = 40_000,
            Steps = 60,
            ChangeAt = 1,
        };

        var chain = new BeliefChain(solved, table, new SwitchedValues(solved), spacing: 0.002);
        var simulated = MonteCarlo.Run(scenario.Plan(), options);

        Assert.Equal(noChange, chain.StepsToAlarm(regime: 0), 0.01 * noChange);
        Assert.Equal(changeAtStepOne, chain.StepsToAlarm(regime: 1), 0.01 * changeAtStepOne);

        // A run length counts the step of the alarm, and a delay does not.
        Assert.Equal(changeAtStepOne, simulated.MeanDelay.Value + 1, 0.01 * changeAtStepOne);
    }

    [Fact]
    public void Glr_on_real_sales_matches_the_R_package_surveillance()
    {
        var demands = File.ReadLines(Repository.RealData("americano.csv"))
            .Skip(1)
            .Select(line => int.Parse(line.Split(',')[1], CultureInfo.InvariantCulture));
        var peers = JsonNode.Parse(File.ReadAllText(Repository.RealData("../reference/peers.json")));
        var expected = peers["glr"]["statistic"].AsArray();
        var scenario = Scenarios.WithMeans(1.1) with
        {
            Family = new()
            {
                Min = 1.1,
                Max = 12,
                Resolution = 0.01,
            },
        };
        var controller = GlrThatNeverAlarms(scenario, window: null).CreateController();

        foreach (var (demand, value) in demands.Zip(expected))
        {
            SellFromFullShelf(controller, demand);
            Assert.Equal((double)value, Math.Max(0, controller.Statistic), 0.01);
        }
    }

    [Fact]
    public void Ten_million_glr_steps_allocate_nothing()
    {
        LongTests.SkipUnlessAsked();
        var plan = GlrThatNeverAlarms(Scenarios.WithMeans(2, 1, 3, 4, 5, 6, 7, 8, 9), window: 200);
        var controller = plan.CreateController();
        SellFromFullShelf(controller, 2);

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < 10_000_000; i++)
        {
            SellFromFullShelf(controller, i % 5);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000);
        Assert.Equal(10_000_001, controller.LastStep);
    }

    [Fact]
    public void A_detector_of_your_own_drives_the_controller()
    {
        var settings = new ControllerSettings
        {
            CustomDetector = _ => new StreakDetector(),
            ProbeThreshold = 1,
            AlarmThreshold = 2,
        };

        var periods = Shop.Trade(Scenarios.Paper.PlanWith(settings), [1, 12, 12, 12]);

        Assert.Equal(
            [Mode.Nominal, Mode.Nominal, Mode.Probe, Mode.Switched],
            periods.Select(period => period.Decision.Mode)
        );
    }

    private static Plan GlrThatNeverAlarms(Scenario scenario, int? window) =>
        scenario.PlanWith(
            new()
            {
                Detector = DetectorType.Glr,
                Window = window,
                ProbeThreshold = 1e300,
                AlarmThreshold = 1e300,
            }
        );

    private static void SellFromFullShelf(Controller controller, int units) =>
        controller.Step(state: 0, action: 20, nextState: 20 - units);

    /// <summary>Counts the latest transitions in a row that favour a change.</summary>
    private sealed class StreakDetector : IDetector
    {
        public double Statistic { get; private set; }

        public void Update(Evidence evidence) => Statistic = evidence.LogRatios[0] > 0 ? Statistic + 1 : 0;

        public (int Alternative, long Step) Estimate() => (0, 1);

        public void Reset() => Statistic = 0;

        public void Save(BinaryWriter writer) => writer.Write(Statistic);

        public void Load(BinaryReader reader) => Statistic = reader.ReadDouble();
    }
}
