using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Ordering;

namespace QcdMdp.Backtesting;

/// <summary>
/// Compares the adaptive controller with ordinary practice on recorded demand, in closed loop: a policy sees only its
/// own sales.
/// </summary>
/// <example>
/// What the advice saves beside a fixed level of stock:
/// <code>
/// var policies = Backtest.Run(series, scenario).Policies;
/// var saving = policies["static"].Cost - policies["adaptive"].Cost;
/// </code>
/// </example>
public static class Backtest
{
    /// <summary>Unless it is given, the warm-up is a quarter of the longest series, up to a season of days.</summary>
    private const int DefaultWarmUpDivisor = 4;
    private const int LongestDefaultWarmUp = 90;

    /// <summary>Runs every policy on every item.</summary>
    /// <param name="series">The recorded demand.</param>
    /// <param name="scenario">
    /// The costs, lead times, packs and seasonality. Its controller settings count only if they are adaptive ones.
    /// </param>
    /// <param name="options">The warm-up, and a plan to compare.</param>
    /// <param name="progress">Told the share that is done.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <exception cref="ScenarioException">The scenario is wrong, or no item outlasts the warm-up.</exception>
    public static BacktestResult Run(
        IReadOnlyList<DemandSeries> series,
        Scenario scenario,
        BacktestOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new();
        var warmUp = ChooseWarmUp(series, options);
        EnsureComparable(series, scenario, options.Challenger);

        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.Threads,
            CancellationToken = cancellationToken,
        };
        var adaptive = new AdaptiveRun(series, scenario, warmUp, parallel);
        adaptive.Trade(options.Fit, progress);

        var uninformed = WithoutKnowingAhead(series, scenario, options, warmUp, parallel);

        var traded = series.Zip(adaptive.Trials).Where(item => KnownPeriods(item.First) > warmUp).ToArray();
        var trials = new ItemTrial[traded.Length];
        Parallel.For(0, traded.Length, parallel, index =>
        {
            var (item, adaptiveTrial) = traded[index];
            var settings = SettingsOf(item, scenario);
            trials[index] = new ItemTrial(item, warmUp, settings, adaptiveTrial)
            {
                WithoutDrivers = uninformed?.GetValueOrDefault(item),
            };
            if (options.Challenger is { } challenger)
            {
                var challenge = new ControllerTrial(item, settings, warmUp, challenger, adaptive.Timeline);
                challenge.TradeUntil(adaptive.Timeline.Count);
                trials[index].AddChallenger(challenger, challenge.Score);
            }
        });

        var bestConstant = Cheapest(ItemTrial.SmoothingConstants, trials, trial => trial.Smoothing);
        var informedConstant = Cheapest(ItemTrial.InformedConstants, trials, trial => trial.InformedSmoothing);
        BacktestItem[] items =
        [
            .. traded.Zip(trials, (item, trial) =>
                new BacktestItem(item.First, trial.Scores(bestConstant, informedConstant), item.Second.Orders)
                {
                    Forecasts = item.Second.Forecasts,
                    RanOut = item.Second.RanOut,
                }
            ),
        ];
        return new BacktestResult
        {
            Policies = Totals(items),
            Items = items,
            WarmUp = warmUp,
            BestSmoothingConstant = bestConstant,
            InformedSmoothingConstant = informedConstant,
            Seasonality = adaptive.StartingCycle,
            Notes = [.. Notes([.. items.Select(item => item.Series)], series.Count - items.Length, scenario)],
        };
    }

    // Null unless the scenario names something that is known ahead.
    private static Dictionary<DemandSeries, BacktestScore>? WithoutKnowingAhead(
        IReadOnlyList<DemandSeries> series,
        Scenario scenario,
        BacktestOptions options,
        int warmUp,
        ParallelOptions parallel
    )
    {
        if (scenario is { Drivers: [], Calendar: null, Holidays: null })
        {
            return null;
        }

        var run = new AdaptiveRun(
            series,
            scenario with
            {
                Drivers = [],
                Calendar = null,
                Holidays = null,
            },
            warmUp,
            parallel
        );
        run.Trade(options.Fit, progress: null);
        return series
            .Zip(run.Trials)
            .DistinctBy(item => item.First)
            .ToDictionary(item => item.First, item => item.Second.Score);
    }

    private static double Cheapest(
        IReadOnlyList<double> constants,
        ItemTrial[] trials,
        Func<ItemTrial, Dictionary<double, BacktestScore>> scoresOf
    ) => constants.MinBy(constant => trials.Sum(trial => scoresOf(trial)[constant].Cost));

    private static int KnownPeriods(DemandSeries item) => item.Demand.Count(units => units is not null);

    private static int ChooseWarmUp(IReadOnlyList<DemandSeries> series, BacktestOptions options)
    {
        var longest = series.Select(KnownPeriods).DefaultIfEmpty().Max();
        var warmUp = options.WarmUp ?? Math.Clamp(longest / DefaultWarmUpDivisor, 1, LongestDefaultWarmUp);
        if (options.WarmUp is null && longest < 2)
        {
            throw new ScenarioException(
                "No item has more than one period, and a backtest needs one to warm up on and one to trade. "
                    + "Give a longer log."
            );
        }

        if (warmUp < 1 || warmUp >= longest)
        {
            throw new ScenarioException(
                Invariant(
                    $"The warm-up is {warmUp} periods, but must be at least 1 and less than the longest series, "
                        + $"which has {longest}. Change it, or give a longer log."
                )
            );
        }

        return warmUp;
    }

    private static void EnsureComparable(IReadOnlyList<DemandSeries> series, Scenario scenario, Plan? challenger)
    {
        if (scenario.Inventory is null || challenger is { Scenario.Inventory: null })
        {
            throw new ScenarioException("inventory is missing from the scenario. A backtest is for inventory only.");
        }

        if (challenger is null)
        {
            return;
        }

        if (
            challenger.Scenario.Controller.Type != ControllerType.Adaptive
            && series.Any(item => SettingsOf(item, scenario).Backorders)
        )
        {
            throw new ScenarioException("backorders is true, but only an adaptive plan can be compared under it.");
        }

        foreach (var item in series)
        {
            var ours = SettingsOf(item, scenario).UsualLeadTime;
            var theirs = SettingsOf(item, challenger.Scenario).UsualLeadTime;
            if (ours != theirs)
            {
                throw new ScenarioException(
                    Invariant(
                        $"leadTime of {MessageText.Quote(item.Key)} is {ours}, but {theirs} in the plan to compare. "
                            + $"Make them the same."
                    )
                );
            }
        }
    }

    private static InventorySettings SettingsOf(DemandSeries item, Scenario scenario) =>
        scenario.Items.GetValueOrDefault(item.Key, scenario.Inventory!);

    private static OrderedDictionary<string, BacktestScore> Totals(BacktestItem[] items)
    {
        var totals = new OrderedDictionary<string, BacktestScore>();
        foreach (var (policy, score) in items.SelectMany(item => item.Policies))
        {
            totals[policy] = totals.GetValueOrDefault(policy).Plus(score);
        }

        return totals;
    }

    private static IEnumerable<string> Notes(DemandSeries[] items, int leftOut, Scenario scenario)
    {
        if (scenario.Learned is not null)
        {
            yield return "The scenario's learned section is used as it is. "
                + "If it was fitted to this log, the adaptive controller has seen the future.";
        }

        if (scenario.Inventory is { FillRate: { } fillRate } shelf)
        {
            yield return Invariant(
                $"Every policy aims at a fill rate of {fillRate:0.##%}, so compare their fill rates and mean stocks. "
                    + $"Costs are at {shelf.PricedHoldingCost:0.##} a unit held "
                    + $"and {shelf.PricedShortageCost:0.##} a unit short."
            );
        }

        if (leftOut > 0)
        {
            yield return leftOut == 1
                ? "1 item ends within the warm-up and is left out."
                : Invariant($"{leftOut} items end within the warm-up and are left out.");
        }

        var period = new PeriodWords(items.MaxBy(item => item.Demand.Count)?.Times).Period;
        var unknown = items.Sum(item => item.Demand.LongCount(units => units is null));
        if (unknown > 0)
        {
            yield return Invariant(
                $"{unknown} {period}s have no known demand. Nothing is ordered, sold or charged in them."
            );
        }

        var stockOuts = items.Sum(item => (long)item.StockOuts);
        var itemsThatRanOut = items.Count(item => item.StockOuts > 0);
        yield return itemsThatRanOut == 0
            ? "The log shows no stock-outs, so sales are taken as demand. "
                + "If the shop did run out, every policy's shortage cost is understated."
            : Invariant(
                $"The log's own shelf emptied in {stockOuts} {period}s of {itemsThatRanOut} items. True demand was at "
                    + $"least what is recorded there, so the comparison favours policies that stock little."
            );
    }
}
