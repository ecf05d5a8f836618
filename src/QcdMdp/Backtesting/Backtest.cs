using QcdMdp.Adaptive;
using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>Compares the adaptive controller with ordinary practice on recorded demand, in closed loop: a policy sees only its own sales.</summary>
public static class Backtest
{
    private const double UsualConstant = 0.1;
    private static readonly double[] Constants = [0.01, 0.02, 0.05, UsualConstant, 0.15, 0.2, 0.3, 0.4, 0.5];

    /// <summary>Runs every policy on every item.</summary>
    /// <param name="series">The recorded demand.</param>
    /// <param name="scenario">The costs, lead times, packs and seasonality. Its controller settings count only if they are for the adaptive one.</param>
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
        var lengths = series.Select(item => item.Demand.Count(units => units is not null)).ToArray();
        var longest = lengths.DefaultIfEmpty().Max();
        var warmUp = options.WarmUp ?? Math.Clamp(longest / 4, 1, 90);
        if (warmUp < 1 || warmUp >= longest)
        {
            throw new ScenarioException(
                Invariant(
                    $"The warm-up is {warmUp} periods, but must be at least 1 and less than the longest series, which has {longest}. Change it, or give a longer log."
                )
            );
        }
        if (scenario.Inventory is null || options.Challenger is { Scenario.Inventory: null })
        {
            throw new ScenarioException("inventory is missing from the scenario. A backtest is for inventory only.");
        }
        if (
            options.Challenger is { } rival
            && series.FirstOrDefault(item => LeadTime(rival.Scenario, item) != LeadTime(scenario, item)) is { } odd
        )
        {
            throw new ScenarioException(
                Invariant(
                    $"leadTime of {MessageText.Quote(odd.Key)} is {LeadTime(scenario, odd)}, but {LeadTime(rival.Scenario, odd)} in the plan to compare. Make them the same."
                )
            );
        }

        var settings =
            scenario.Controller.Type == ControllerType.Adaptive
                ? scenario.Controller
                : new() { Type = ControllerType.Adaptive };
        var pooled = scenario.Seasonality is null ? PooledSeason.Find(series, warmUp) : null;
        var plan = (
            scenario with
            {
                Controller = settings,
                Regimes = [],
                Family = null,
                Seasonality = scenario.Seasonality ?? pooled,
            }
        ).Plan(null, cancellationToken);
        var kept = series.Where((_, index) => lengths[index] > warmUp).ToArray();
        var runs = new ItemRun[kept.Length];
        var done = 0;
        Parallel.For(
            0,
            kept.Length,
            new() { MaxDegreeOfParallelism = options.Threads, CancellationToken = cancellationToken },
            index =>
            {
                var own = plan.For(kept[index].Key);
                runs[index] = RunItem(
                    kept[index],
                    warmUp,
                    pooled is null ? own : InStep(own, kept[index]),
                    options.Challenger
                );
                progress?.Report((double)Interlocked.Increment(ref done) / kept.Length);
            }
        );

        var best = Enumerable
            .Range(0, Constants.Length)
            .MinBy(constant => runs.Sum(run => run.Smoothing[constant].Cost));
        foreach (var run in runs)
        {
            run.Scores["best-smoothing"] = run.Smoothing[best];
        }
        return new BacktestResult
        {
            Policies = new OrderedDictionary<string, BacktestScore>(
                runs[0]
                    .Scores.Keys.Select(name =>
                        KeyValuePair.Create(
                            name,
                            runs.Aggregate(default(BacktestScore), (total, run) => total.Plus(run.Scores[name]))
                        )
                    )
            ),
            Items = [.. kept.Zip(runs, (item, run) => new BacktestItem(item, run.Scores, run.Orders))],
            WarmUp = warmUp,
            BestSmoothingConstant = Constants[best],
            Seasonality = plan.Scenario.Seasonality,
            Notes = [.. Notes(series.Count - kept.Length, kept)],
        };
    }

    private static int LeadTime(Scenario scenario, DemandSeries item) =>
        scenario.Items.GetValueOrDefault(item.Key, scenario.Inventory!).LeadTime;

    // Without dates a cycle is counted from the item's own first period.
    private static Plan InStep(Plan plan, DemandSeries item)
    {
        var cycle = plan.Scenario.Seasonality!;
        var shift = item.Times is null ? item.Offset % cycle.Period : 0;
        return shift == 0
            ? plan
            : new Scenario
            {
                Inventory = plan.Scenario.Inventory,
                Discount = plan.Scenario.Discount,
                Controller = plan.Scenario.Controller,
                Seasonality = cycle with { Factors = [.. cycle.Factors!.Skip(shift), .. cycle.Factors!.Take(shift)] },
            }.Plan();
    }

    private static ItemRun RunItem(DemandSeries item, int warmUp, Plan plan, Plan? challenger)
    {
        var shelf = plan.Scenario.Inventory!;
        int[] demand = [.. item.Demand.OfType<int>()];
        var orders = new int?[item.Demand.Count];
        var factors = new double[demand.Length];
        var traded = warmUp;
        var adaptive = (AdaptiveController)plan.CreateController();
        var scores = new OrderedDictionary<string, BacktestScore>
        {
            ["adaptive"] = ClosedLoop.Run(item, warmUp, shelf, adaptive, (index, order, _) =>
            {
                // The warm-up is seasonally adjusted by the factors held at its end, and each later period by those held before it.
                for (int past = 0, known = 0; traded == warmUp && past < index; past++)
                {
                    if (item.Demand[past] is not null)
                    {
                        factors[known++] = adaptive.FactorAt(past + 1, item.Times?[past]);
                    }
                }

                orders[index] = order;
                factors[traded++] = adaptive.FactorAt(index + 1, item.Times?[index]);
            }),
        };
        if (challenger?.For(item.Key) is { } other)
        {
            scores[
                other.Scenario.Controller.Type == ControllerType.Adaptive
                    ? "challenger"
                    : MessageText.KebabCase(other.Scenario.Controller.Type)
            ] = ClosedLoop.Run(item, warmUp, shelf, other.CreateController());
        }

        var practice = new OrdinaryPractice(demand, warmUp, shelf);
        var smoothing = Array.ConvertAll(Constants, constant => practice.Smoothing(constant));
        scores["static"] = practice.Static();
        scores["smoothing"] = smoothing[Array.IndexOf(Constants, UsualConstant)];
        scores["seasonal-smoothing"] = practice.Smoothing(UsualConstant, factors);
        return new ItemRun(scores, smoothing, orders);
    }

    private static IEnumerable<string> Notes(int tooShort, DemandSeries[] kept)
    {
        if (tooShort > 0)
        {
            yield return Invariant($"{tooShort} items end within the warm-up and are left out.");
        }
        if (kept.Sum(item => item.Demand.LongCount(units => units is null)) is > 0 and var unknown)
        {
            yield return Invariant(
                $"{unknown} periods have no known demand. Nothing is ordered, sold or charged in them."
            );
        }
        var emptied = kept.Count(item => item.StockOuts > 0);
        yield return emptied == 0
            ? "The log shows no stock-outs, so sales are taken as demand. If the shop did run out, every policy's shortage cost is understated."
            : Invariant(
                $"The log's own shelf emptied in {kept.Sum(item => (long)item.StockOuts)} periods of {emptied} items. True demand was at least what is recorded there, so the comparison favours policies that stock little."
            );
    }

    private sealed record ItemRun(
        OrderedDictionary<string, BacktestScore> Scores,
        BacktestScore[] Smoothing,
        int?[] Orders
    );
}
