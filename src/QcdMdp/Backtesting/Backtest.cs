using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>
/// Compares the adaptive controller with ordinary practice on recorded demand, in closed loop: a policy sees only its
/// own sales.
/// </summary>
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
    /// <param name="progress">Told the share of items done.</param>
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

        var pooledSeason = scenario.Seasonality is null ? PooledSeason.Find(series, warmUp) : null;
        var plan = AdaptiveScenario(scenario, pooledSeason).Plan(progress: null, cancellationToken);
        var items = series.Where(item => KnownPeriods(item) > warmUp).ToArray();
        var trials = new ItemTrial[items.Length];
        var done = 0;
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.Threads,
            CancellationToken = cancellationToken,
        };
        Parallel.For(0, items.Length, parallel, index =>
        {
            var item = items[index];
            var itemPlan = pooledSeason is null ? plan.For(item.Key) : AlignSeason(plan.For(item.Key), item);
            trials[index] = new ItemTrial(item, warmUp, itemPlan, options.Challenger?.For(item.Key));
            progress?.Report((double)Interlocked.Increment(ref done) / items.Length);
        });

        var bestConstant = ItemTrial.SmoothingConstants.MinBy(constant =>
            trials.Sum(trial => trial.Smoothing[constant].Cost)
        );
        foreach (var trial in trials)
        {
            trial.Scores["best-smoothing"] = trial.Smoothing[bestConstant];
        }

        return new BacktestResult
        {
            Policies = Totals(trials),
            Items = [.. items.Zip(trials, (item, trial) => new BacktestItem(item, trial.Scores, trial.Orders))],
            WarmUp = warmUp,
            BestSmoothingConstant = bestConstant,
            Seasonality = plan.Scenario.Seasonality,
            Notes = [.. Notes(items, leftOut: series.Count - items.Length)],
        };
    }

    private static int KnownPeriods(DemandSeries item) => item.Demand.Count(units => units is not null);

    private static int ChooseWarmUp(IReadOnlyList<DemandSeries> series, BacktestOptions options)
    {
        var longest = series.Select(KnownPeriods).DefaultIfEmpty().Max();
        var warmUp = options.WarmUp ?? Math.Clamp(longest / DefaultWarmUpDivisor, 1, LongestDefaultWarmUp);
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

        foreach (var item in series)
        {
            var ours = LeadTimeOf(item, scenario);
            var theirs = LeadTimeOf(item, challenger.Scenario);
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

    private static int LeadTimeOf(DemandSeries item, Scenario scenario) =>
        scenario.Items.GetValueOrDefault(item.Key, scenario.Inventory!).LeadTime;

    private static Scenario AdaptiveScenario(Scenario scenario, Seasonality? pooledSeason)
    {
        var isAdaptive = scenario.Controller.Type == ControllerType.Adaptive;
        return scenario with
        {
            Controller = isAdaptive ? scenario.Controller : new() { Type = ControllerType.Adaptive },
            Regimes = [],
            Family = null,
            Seasonality = scenario.Seasonality ?? pooledSeason,
        };
    }

    // Without dates a cycle is counted from the item's own first period, which may not be the record's.
    private static Plan AlignSeason(Plan plan, DemandSeries item)
    {
        var cycle = plan.Scenario.Seasonality!;
        var firstPhase = item.Times is null ? item.Offset % cycle.Period : 0;
        if (firstPhase == 0)
        {
            return plan;
        }

        var aligned = new Scenario
        {
            Inventory = plan.Scenario.Inventory,
            Discount = plan.Scenario.Discount,
            Controller = plan.Scenario.Controller,
            Seasonality = cycle with
            {
                Factors = [.. cycle.Factors!.Skip(firstPhase), .. cycle.Factors!.Take(firstPhase)],
            },
        };
        return aligned.Plan();
    }

    private static OrderedDictionary<string, BacktestScore> Totals(ItemTrial[] trials)
    {
        var totals = new OrderedDictionary<string, BacktestScore>();
        foreach (var (policy, score) in trials.SelectMany(trial => trial.Scores))
        {
            totals[policy] = totals.GetValueOrDefault(policy).Plus(score);
        }

        return totals;
    }

    private static IEnumerable<string> Notes(DemandSeries[] items, int leftOut)
    {
        if (leftOut > 0)
        {
            yield return Invariant($"{leftOut} items end within the warm-up and are left out.");
        }

        var unknown = items.Sum(item => item.Demand.LongCount(units => units is null));
        if (unknown > 0)
        {
            yield return Invariant(
                $"{unknown} periods have no known demand. Nothing is ordered, sold or charged in them."
            );
        }

        var stockOuts = items.Sum(item => (long)item.StockOuts);
        var itemsThatRanOut = items.Count(item => item.StockOuts > 0);
        yield return itemsThatRanOut == 0
            ? "The log shows no stock-outs, so sales are taken as demand. "
                + "If the shop did run out, every policy's shortage cost is understated."
            : Invariant(
                $"The log's own shelf emptied in {stockOuts} periods of {itemsThatRanOut} items. True demand was at "
                    + $"least what is recorded there, so the comparison favours policies that stock little."
            );
    }
}
