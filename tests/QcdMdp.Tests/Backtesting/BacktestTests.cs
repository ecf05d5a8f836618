using CsCheck;
using QcdMdp.Backtesting;
using QcdMdp.Inventory;

namespace QcdMdp.Tests.Backtesting;

public class BacktestTests
{
    private const int WarmUp = 21;
    private const int Periods = 120;

    private static readonly int[][] Weekly = [.. Enumerable.Range(0, 4).Select(WeeklyDemand)];

    [Fact]
    public void Ordinary_practice_is_as_worked_by_hand()
    {
        var result = Backtest.Run([new DemandSeries("a", [2, 4, 1, 7])], Scenarios.Adaptive, new() { WarmUp = 2 });

        // Up to 4: three held, then three lost.
        Assert.Equal(
            new BacktestScore(Cost: 3 + 27, Periods: 2, Demand: 8, Lost: 3, Held: 3),
            result.Policies["static"]
        );

        // A mean of 3.01 and a variance of 1.021 give ⌈4.30⌉ = 5; then 2.809 and 1.323 give ⌈4.28⌉ = 5.
        // So four are held, then two lost.
        Assert.Equal(4 + 18, result.Policies["smoothing"].Cost);

        // It lost no sale before its last order, so at a constant of 0.1 the informed one is the same. At 0.02 it
        // stocks 5 too.
        Assert.Equal(4 + 18, result.Policies["informed-smoothing"].Cost);
        Assert.Equal((0.75, 2), (result.Policies["smoothing"].FillRate, result.Policies["smoothing"].MeanStock));
    }

    [Fact]
    public void Changing_future_demand_changes_no_order_made_so_far()
    {
        var original = Orders(Weekly);

        Gen.Select(Gen.Int[WarmUp, Periods - 1], Gen.Int[0, 200])
            .Seeded()
            .Sample(CheckAlteration, iter: 30, threads: 1);

        void CheckAlteration(int from, int newDemand)
        {
            int[] Alter(int[] demands) => [.. demands.Select((units, period) => period < from ? units : newDemand)];

            var altered = Orders([.. Weekly.Select(Alter)]);

            Assert.Equal(original.Select(item => item.Take(from + 1)), altered.Select(item => item.Take(from + 1)));
        }
    }

    [Fact]
    public void Changing_the_demand_lost_in_stock_outs_changes_no_order()
    {
        var original = Orders(Weekly);
        var altered = Weekly.Select(item => item.ToArray()).ToArray();
        var stockOuts = 0;
        foreach (var (orders, demand) in original.Zip(altered))
        {
            var stock = 0;
            for (var period = WarmUp; period < demand.Length; period++)
            {
                stock = Math.Max(0, stock + orders[period].Value - demand[period]);
                if (stock == 0)
                {
                    demand[period] += 1000;
                    stockOuts++;
                }
            }
        }

        Assert.True(stockOuts > 10);
        Assert.Equal(original, Orders(altered));
    }

    [Fact]
    public void A_cycle_that_the_items_share_is_found_in_the_warm_up()
    {
        var result = Run(Weekly, new() { WarmUp = WarmUp });

        Assert.Equal(3, result.Seasonality.Factors[6] / result.Seasonality.Factors[2], 0.7);
        Assert.True(result.Policies["seasonal-smoothing"].Cost < 0.7 * result.Policies["smoothing"].Cost);
        Assert.True(result.Policies["best-smoothing"].Cost <= result.Policies["smoothing"].Cost);
    }

    [Fact]
    public void The_result_does_not_depend_on_the_threads() =>
        Assert.Equal(Run(Weekly, new() { Threads = 1 }).Policies, Run(Weekly, new() { Threads = 4 }).Policies);

    [Fact]
    public void Unknown_periods_short_items_and_the_logs_own_stock_outs_are_owned_up_to()
    {
        var result = Backtest.Run(
            [new("a", [1, 2, null, 3]) { StockOuts = 2 }, new("short", [1])],
            Scenarios.Adaptive,
            new() { WarmUp = 2, Challenger = Scenarios.Paper.Plan() }
        );

        Assert.Equal([false, false, false, true], Assert.Single(result.Items).Orders.Select(order => order.HasValue));
        Assert.Equal(3, result.Notes.Count);
        Assert.Contains("emptied in 2 periods", result.Notes[2]);

        // The challenger orders up to 5 and sells 3.
        Assert.Equal(2, result.Policies["two-threshold"].Cost);
    }

    /// <summary>Items differ in level, and each sells three times as much at the weekend.</summary>
    private static int[] WeeklyDemand(int item)
    {
        var weekdayMean = 3 + (4 * item);
        return Shop.Poissons(seed: item, Periods, day => day % 7 < 5 ? weekdayMean : 3 * weekdayMean);
    }

    private static BacktestResult Run(int[][] items, BacktestOptions options)
    {
        var series = items.Select((demand, index) => new DemandSeries($"{index}", [.. demand.Cast<int?>()]));
        return Backtest.Run([.. series], Scenarios.Adaptive, options);
    }

    private static int?[][] Orders(int[][] items) =>
        [.. Run(items, new() { WarmUp = WarmUp }).Items.Select(item => item.Orders.ToArray())];
}
