using CsCheck;
using QcdMdp.Control;
using QcdMdp.Detection;
using QcdMdp.Inventory;

namespace QcdMdp.Tests.Detection;

/// <summary>What each detector says at an alarm and after it, beside the definitions worked out in full.</summary>
public class EstimateTests
{
    private const double UsualMean = 4;

    // No two sums of these regimes' log ratios are equal, so the likeliest change is never a tie.
    private static readonly double[] OtherMeans = [9.3, 1.1, 6.7, 0.6, 2.3, 5.2, 7.9, 10.7, 3.1, 12.2];

    private static readonly Gen<int[]> Demands = Gen.Int[0, 11].Array[60].Seeded();

    [Theory]
    [InlineData(DetectorType.Cusum, 1, null)]
    [InlineData(DetectorType.Cusum, 1, 2)]
    [InlineData(DetectorType.Glr, 3, null)]
    [InlineData(DetectorType.Glr, 10, null)]
    [InlineData(DetectorType.Glr, 3, 2)]
    [InlineData(DetectorType.Glr, 10, 9)]
    public void An_alarm_names_the_regime_and_the_start_of_the_largest_sum(
        DetectorType detector,
        int alternatives,
        int? window
    )
    {
        var plan = Regimes(alternatives).PlanWith(Scenarios.Log(detector) with { Window = window });
        var alarms = 0;

        Demands.Sample(CheckTheAlarm, iter: 40, threads: 1);

        Assert.True(alarms >= 10, $"Only {alarms} alarms were checked.");

        void CheckTheAlarm(int[] demands)
        {
            foreach (var alarm in Sell(plan.CreateController(), demands).Where(decision => decision.Alarm))
            {
                var now = (int)alarm.Step;
                var changes =
                    from alternative in Enumerable.Range(0, alternatives)
                    from length in Enumerable.Range(1, Math.Min(now, window + 1 ?? now))
                    let sum = demands[(now - length)..now].Sum(demand => LogRatio(demand, OtherMeans[alternative]))
                    orderby sum descending
                    select (Regime: $"r{alternative + 1}", Step: now - length + 1L);
                Assert.Equal(changes.First(), (alarm.Regime, alarm.ChangedAt.Value));
                alarms++;
            }
        }
    }

    [Fact]
    public void Shiryaev_over_several_regimes_is_the_mean_of_their_statistics_and_names_the_largest()
    {
        var plan = Regimes(alternatives: 3)
            .PlanWith(Scenarios.Paper.Controller with { Detector = DetectorType.Shiryaev });
        var named = new HashSet<string>();

        Gen.OneOf(Demands, Gen.Int[0, 2].Array[60]).Seeded().Sample(CheckUntilTheAlarm, iter: 40, threads: 1);

        Assert.Equal(["r1", "r2", "r3"], named.Order());

        void CheckUntilTheAlarm(int[] demands)
        {
            double[] statistics = [0, 0, 0];
            foreach (var (demand, decision) in demands.Zip(Sell(plan.CreateController(), demands)))
            {
                for (var i = 0; i < statistics.Length; i++)
                {
                    statistics[i] = (1 + statistics[i]) * Math.Exp(LogRatio(demand, OtherMeans[i])) / 0.99;
                }

                Assert.Equal(1, decision.Statistic / statistics.Average(), 1e-9);
                if (decision.Alarm)
                {
                    Assert.Equal($"r{Array.IndexOf(statistics, statistics.Max()) + 1}", decision.Regime);
                    named.Add(decision.Regime);
                    return;
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Scenarios.KindNames), MemberType = typeof(Scenarios))]
    public void After_a_reset_nothing_is_left_of_the_evidence_before_it(string kind)
    {
        var plan = Scenarios.Kinds[kind].Plan();
        var reset = Observation.Request("a", step: 0, state: 0) with { Reset = true };
        int[] later = [5, 1, 6, 2, 5, 6, 2, 2, 6, 7, 9];
        var used = plan.CreateController();
        var fresh = plan.CreateController();
        Sell(used, [2, 6, 5]);

        used.Observe(reset);
        fresh.Observe(reset);

        Assert.Equal(Sell(fresh, later), Sell(used, later));
    }

    [Theory]
    [MemberData(nameof(Scenarios.KindNames), MemberType = typeof(Scenarios))]
    public void A_restored_controller_has_its_statistic_before_its_next_step(string kind)
    {
        var plan = Scenarios.Kinds[kind].Plan();
        var controller = plan.CreateController("a");
        var last = Sell(controller, [2, 1, 2, 3, 2, 2, 1, 2, 5, 6])[^1];

        Assert.Equal(last.Statistic, plan.RestoreController("a", controller.Save()).Statistic);
    }

    [Fact]
    public void What_only_a_third_regime_allows_rules_out_the_second()
    {
        var scenario = Scenarios.Paper with
        {
            Regimes =
            [
                new("low", Demand.Uniform(0, 3)),
                new("middle", Demand.Uniform(3, 4)),
                new("high", Demand.Uniform(8, 9)),
            ],
        };
        var detector = new ListeningDetector();
        var plan = scenario.PlanWith(Scenarios.Paper.Controller with { CustomDetector = _ => detector });

        Sell(plan.CreateController(), [9, 15]);

        // No regime allows a demand of 15, so that says nothing.
        Assert.Equal([double.NegativeInfinity, 1e300, 0, 0], detector.LogRatios);
    }

    [Fact]
    public void A_detector_of_your_own_whose_statistic_is_not_a_number_is_named()
    {
        var detector = new ListeningDetector { Statistic = double.NaN };
        var plan = Scenarios.Paper.PlanWith(Scenarios.Paper.Controller with { CustomDetector = _ => detector });

        var fault = Assert.Throws<InvalidOperationException>(() => Sell(plan.CreateController(), [1]));

        Assert.Contains("ListeningDetector.Statistic is NaN", fault.Message);
    }

    [Fact]
    public void A_detector_of_your_own_that_cannot_be_saved_still_follows_a_long_jump()
    {
        var settings = Scenarios.Paper.Controller with { CustomDetector = _ => new ListeningDetector() };
        var controller = Scenarios.Paper.PlanWith(settings).CreateController("a");

        Assert.True(controller.TryReceive(new Observation("a", 1, 0, 5, 0), notices: null, out _));
        Assert.True(controller.TryReceive(new Observation("a", 1000, 0, 5, 0), notices: null, out _));
        Assert.False(controller.TryReceive(new Observation("a", 2, 0, 5, 0), notices: null, out _));
    }

    private static Scenario Regimes(int alternatives) =>
        Scenarios.WithMeans([UsualMean, .. OtherMeans[..alternatives]]);

    private static double LogRatio(int demand, double mean) =>
        (demand * Math.Log(mean / UsualMean)) - (mean - UsualMean);

    // The shelf starts each period full, so it hides no demand.
    private static Decision[] Sell(Controller controller, int[] demands) =>
        [.. demands.Select((demand, index) => controller.Observe(new Observation("a", index + 1, 0, 20, 20 - demand)))];

    private sealed class ListeningDetector : IDetector
    {
        public List<double> LogRatios { get; } = [];

        public double Statistic { get; init; }

        public void Update(Evidence evidence) => LogRatios.AddRange(evidence.LogRatios);

        public (int Alternative, long Step) Estimate() => (0, 1);

        public void Reset() => LogRatios.Clear();

        public void Save(BinaryWriter writer) => throw new NotSupportedException();

        public void Load(BinaryReader reader) => throw new NotSupportedException();
    }
}
