using MathNet.Numerics.Distributions;
using QcdMdp.Forecasting;
using QcdMdp.Inventory;
using QcdMdp.Streaming;
using static QcdMdp.Tests.SampleSales;

namespace QcdMdp.Tests.Adaptive;

/// <summary>The forecaster by itself, with no shelf.</summary>
public class ForecasterTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(2)]
    [InlineData(20)]
    [InlineData(2000)]
    public void Steady_demand_gets_its_own_quantiles(double mean)
    {
        var next = After(Shop.Poissons(seed: 1, periods: 600, _ => mean)).Forecast(periodsAhead: 1);

        foreach (var share in (double[])[0.1, 0.5, 0.9])
        {
            var truth = Enumerable.Range(0, 3000).First(units => Poisson.CDF(mean, units) >= share);
            Assert.Equal(truth, next.Quantile(share), Math.Max(1, 0.35 * Math.Sqrt(mean)));
        }
    }

    [Fact]
    public void After_a_surprise_both_that_it_passes_and_that_it_lasts_keep_a_weight()
    {
        int[] steady = Shop.Poissons(seed: 1, periods: 100, _ => 10);
        double ChanceOfMore(int days) =>
            After([.. steady, .. Enumerable.Repeat(100, days)]).Forecast(1).ChanceAbove(50);

        Assert.InRange(ChanceOfMore(days: 0), 0, 0.01);
        Assert.InRange(ChanceOfMore(days: 1), 0.05, 0.5);
        Assert.InRange(ChanceOfMore(days: 4), ChanceOfMore(days: 1) + 0.1, 0.95);
        Assert.InRange(ChanceOfMore(days: 40), 0.97, 1);
    }

    [Theory]
    [InlineData(2, 0, 0.3)]
    [InlineData(14, 0.75, 1)]
    public void A_fit_learns_how_long_a_rise_stays(int length, double leastChance, double mostChance)
    {
        // Each item has a promotion every 60 days. The log ends on the second day of the first item's.
        var items = Items(20, 482, Day, (item, day) => ((day - FirstMonday).Days + (3 * item)) % 60 < length ? 60 : 10);

        var chance = Fitted(items, items[0]).Forecast(periodsAhead: 3).ChanceAbove(30);

        Assert.InRange(chance, leastChance, mostChance);
    }

    [Fact]
    public void A_trend_that_all_items_share_carries_on()
    {
        static double Mean(int month) => 100 * Math.Pow(1.04, month);
        DemandSeries[] items =
        [
            .. Enumerable.Range(0, 8).Select(item => Series(item, Shop.Poissons(item, 36, Mean), Month)),
        ];
        var truth = Enumerable.Range(36, 6).Sum(Mean);

        Assert.All(items, item => Assert.Equal(1, Fitted(items, item).ForecastTotal(periods: 6).Mean / truth, 0.1));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.9, 0.12)]
    [InlineData(0.998, 0.03)]
    public void The_range_of_eight_in_ten_holds_for_a_period_and_for_a_total(double persistence, double shock)
    {
        // The logarithm of the level is an autoregression: steady, soon reverting, or all but a random walk.
        DemandSeries Item(int number)
        {
            var random = new Random(number);
            var logLevel = 0.0;
            double Mean(int day) =>
                40 * Math.Exp(logLevel = (persistence * logLevel) + (shock * Normal.Sample(random, 0, 1)));
            return Series(number, Shop.Poissons(100 + number, periods: 700, Mean), Day);
        }

        DemandSeries[] items = [.. Enumerable.Range(0, 30).Select(Item)];
        var scenario = DemandFit.Learn([.. items.Select(item => Cut(item, 300))], Scenarios.Adaptive).Scenario;

        Assert.InRange(ShareInRange(scenario, items, periods: 1), 0.75, 0.85);

        // A fit aims a little wide, since real demand changes its habits and this does not.
        Assert.InRange(ShareInRange(scenario, items, periods: 9), 0.75, 0.87);
    }

    [Fact]
    public void A_good_seller_that_pauses_is_not_forgotten()
    {
        var forecaster = After([.. Shop.Poissons(seed: 1, periods: 100, _ => 20), .. new int[150]]);
        Assert.InRange(forecaster.Forecast(1).Mean, 0, 0.5);

        forecaster.Learn(new ObservedPeriod(Units: 1) { IsFloor = true });

        Assert.InRange(forecaster.Forecast(1).Quantile(0.5), 12, 24);
    }

    [Fact]
    public void Shifts_that_last_are_not_learned_as_passing()
    {
        // Each item's level is 10 and 40 in turn, for 60 days each.
        var items = Items(20, 480, Day, (item, day) => ((day - FirstMonday).Days + (3 * item)) / 60 % 2 == 0 ? 10 : 40);

        var habits = DemandFit.Learn(items, Scenarios.Adaptive).Scenario.Learned.Habits;

        // Counting each as ended when it becomes the usual level would give one in four.
        Assert.InRange(habits.Rises.EndingAt(age: 18), 0, 0.125);
    }

    [Fact]
    public void The_day_after_a_closure_is_learned_in_full()
    {
        var forecaster = After([
            .. Enumerable.Range(0, 21).Select(day => day % 7 == 6 && day > 7 ? 0 : 50),
            50,
            .. Enumerable.Repeat(50, 5),
            0,
        ]);

        Assert.Equal(50, forecaster.Forecast(periodsAhead: 1).Quantile(0.5), 8.0);
    }

    [Fact]
    public void A_total_may_pass_what_one_period_can_hold() =>
        Assert.Equal(4e9, After([.. Enumerable.Repeat(10_000_000, 50)]).ForecastTotal(400).Quantile(0.5), 2e8);

    [Fact]
    public void It_goes_on_from_its_saved_bytes()
    {
        var sales = Shop.Poissons(seed: 2, periods: 120, day => day < 80 ? 5 + (day % 7 * 4) : 60);
        var unbroken = new Forecaster();
        foreach (var units in sales)
        {
            var restored = new Forecaster();
            restored.Restore(unbroken.Save());

            Assert.Equal(unbroken.Learn(new(units)), restored.Learn(new(units)));
            Assert.Equal(unbroken.ForecastTotal(5).Mean, restored.ForecastTotal(5).Mean);
        }

        Assert.Throws<StateException>(() => new Forecaster(Scenarios.Adaptive, "another").Restore(unbroken.Save()));
    }

    [Fact]
    public void Learning_and_forecasting_allocate_nothing()
    {
        var forecaster = new Forecaster();
        void Run()
        {
            for (var day = 0; day < 200; day++)
            {
                forecaster.Learn(new ObservedPeriod(day % 50 < 25 ? 5 : day % 3 * 30) { IsFloor = day % 9 == 0 });
                forecaster.ForecastTotal(9).Quantile(0.9);
            }
        }

        Allocation.AssertNone(Run);
    }

    [Fact]
    public void What_cannot_be_is_refused()
    {
        var forecaster = new Forecaster();

        Assert.Throws<ArgumentOutOfRangeException>(() => forecaster.Learn(new(double.NaN)));
        Assert.Throws<ArgumentOutOfRangeException>(() => forecaster.Learn(new(-1)));
        Assert.Throws<ArgumentOutOfRangeException>(() => forecaster.Forecast(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => forecaster.ForecastTotal(Forecaster.MaxHorizon + 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => forecaster.Forecast(1).Quantile(1));
    }

    private static Forecaster After(int[] sales)
    {
        var forecaster = new Forecaster();
        Array.ForEach(sales, units => forecaster.Learn(new ObservedPeriod(units)));
        return forecaster;
    }

    private static Forecaster Fitted(DemandSeries[] items, DemandSeries item)
    {
        var forecaster = new Forecaster(DemandFit.Learn(items, Scenarios.Adaptive).Scenario, item.Key);
        foreach (var (units, time) in item.Demand.Zip(item.Times))
        {
            forecaster.Learn(new ObservedPeriod(units.Value) { Time = time });
        }

        return forecaster;
    }

    private double ShareInRange(Scenario scenario, DemandSeries[] items, int periods)
    {
        var hits = new List<double>();
        foreach (var item in items)
        {
            var forecaster = new Forecaster(scenario, item.Key);
            for (var day = 0; day + periods < item.Demand.Count; day++)
            {
                forecaster.Learn(new ObservedPeriod(item.Demand[day].Value) { Time = item.Times[day] });
                if (day >= 300 && day % periods == 0)
                {
                    var total = forecaster.ForecastTotal(periods);
                    var came = item.Demand.Skip(day + 1).Take(periods).Sum().Value;
                    hits.Add(came >= total.Quantile(0.1) && came <= total.Quantile(0.9) ? 1 : 0);
                }
            }
        }

        output.WriteLine($"{periods} periods: {hits.Average():F3}");
        return hits.Average();
    }
}
