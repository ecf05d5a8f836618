using QcdMdp.Backtesting;
using QcdMdp.Forecasting;
using QcdMdp.Inventory;

namespace QcdMdp.Tests;

/// <summary>Seeded logs of many items, with dates.</summary>
internal static class SampleSales
{
    public static readonly DateTimeOffset FirstMonday = new(2022, 1, 3, 0, 0, 0, TimeSpan.Zero);

    public static DateTimeOffset Day(int index) => FirstMonday.AddDays(index);

    public static DateTimeOffset Week(int index) => FirstMonday.AddDays(7 * index);

    public static DateTimeOffset Month(int index) => new DateTimeOffset(2022, 1, 1, 0, 0, 0, default).AddMonths(index);

    /// <summary>From 1 − the swing in mid-January to 1 + the swing in mid-July.</summary>
    public static double Summer(DateTimeOffset date, double swing) =>
        1 - (swing * Math.Cos(2 * Math.PI * (date.DayOfYear - 15) / 365));

    /// <summary>Poisson demand, whose mean is a function of the item's number and the period's date.</summary>
    public static DemandSeries[] Items(
        int items,
        int periods,
        Func<int, DateTimeOffset> dateOf,
        Func<int, DateTimeOffset, double> meanOf
    ) =>
        [
            .. Enumerable
                .Range(0, items)
                .Select(item => Series(item, Shop.Poissons(item, periods, at => meanOf(item, dateOf(at))), dateOf)),
        ];

    public static DemandSeries Series(int item, int[] demand, Func<int, DateTimeOffset> dateOf) =>
        new($"item-{item}", [.. demand.Cast<int?>()]) { Times = [.. demand.Select((_, index) => dateOf(index))] };

    public static DemandSeries Cut(DemandSeries item, int periods) =>
        item with
        {
            Demand = [.. item.Demand.Take(periods)],
            Times = item.Times?.Take(periods).ToArray(),
        };

    public static double AdaptiveCost(DemandSeries[] items, int warmUp, bool fit = true, int leadTime = 0)
    {
        var scenario = Scenarios.Adaptive with
        {
            Inventory = Scenarios.Adaptive.Inventory with { LeadTime = leadTime },
        };
        return Backtest.Run(items, scenario, new() { WarmUp = warmUp, Fit = fit }).Policies["adaptive"].Cost;
    }

    /// <summary>Tells a controller an item's whole demand, on a shelf that follows its advice.</summary>
    public static List<Decision> Replay(Controller controller, DemandSeries item, int afterStep = 0)
    {
        var shelf = new RecordedShelf(item, Scenarios.Adaptive.Inventory, ReportedDemand.Whole);
        var decisions = new List<Decision>();
        while (shelf.Trade(decisions.LastOrDefault().Action) is { } period)
        {
            if (period.Step > afterStep)
            {
                decisions.Add(controller.Observe(period));
            }
        }

        return decisions;
    }

    /// <summary>The stock that a decision leads to.</summary>
    public static int Stocked(Decision decision) => decision.State + decision.Action;

    /// <summary>A forecaster that has seen all of an item.</summary>
    public static Forecaster Taught(Scenario scenario, DemandSeries item)
    {
        var forecaster = new Forecaster(scenario, item.Key);
        foreach (var (index, units) in item.Demand.Index())
        {
            forecaster.Learn(
                new ObservedPeriod(units.Value)
                {
                    Time = item.Times[index],
                    IsFloor = item.InStock?[index] == false,
                    Drivers = item.DriversIn(index),
                }
            );
        }

        return forecaster;
    }
}
