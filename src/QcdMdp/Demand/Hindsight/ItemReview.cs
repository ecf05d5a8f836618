using MathNet.Numerics;
using QcdMdp.Fitting;
using QcdMdp.Forecasting;
using QcdMdp.Inventory;
using static QcdMdp.Hindsight.HindsightTuning;

namespace QcdMdp.Hindsight;

/// <summary>One item's changes: tells the shifts of its standing level from the events that interrupt it.</summary>
internal sealed class ItemReview
{
    private readonly DemandSeries _item;
    private readonly InventorySettings _shelf;

    // For each known period, its index in the item.
    private readonly List<int> _indexes = [];
    private readonly LevelHistory _history;

    public ItemReview(DemandSeries item, Plan plan)
    {
        _item = item;
        _shelf = plan.For(item.Key).Scenario.Inventory!;

        // A forecaster that has seen all of the item knows its own seasons as well as the pooled ones.
        var forecaster = new Forecaster(plan.Scenario, item.Key);
        var effects = Follow(item, forecaster);
        bool SaysSomething(int index) =>
            effects[index] > 0 && PeriodOf(item, index) is { Closed: false } and ({ IsFloor: false } or { Units: > 0 });
        _indexes.AddRange(Enumerable.Range(0, item.Demand.Count).Where(SaysSomething));
        var seasons = forecaster.Seasons;
        double FactorOf(int index) => effects[index] * seasons.FactorAt(index + 1, item.Times?[index]);
        _indexes.RemoveAll(index => seasons.IsClosedAt(index + 1, item.Times?[index]) && item.Demand[index] == 0);
        _history = new LevelHistory(_indexes.ConvertAll(index => ((double)item.Demand[index]!, FactorOf(index))));
    }

    /// <summary>
    /// Takes a forecaster through an item, and gives each period's <see cref="Forecaster.LastEffect"/>.
    /// </summary>
    public static double[] Follow(DemandSeries item, Forecaster forecaster)
    {
        var effects = new double[item.Demand.Count];
        for (var index = 0; index < effects.Length; index++)
        {
            forecaster.Learn(PeriodOf(item, index));
            effects[index] = forecaster.LastEffect;
        }

        return effects;
    }

    /// <summary>
    /// False if an item's plain sales show no sign of a step in their last periods. Seasons only add noise to that, so
    /// a faint sign will do. It is far quicker than a review.
    /// </summary>
    public static bool MayHaveChangedWithin(DemandSeries item, int periods)
    {
        var latest = item.Demand.Skip(item.Demand.Count - (2 * periods)).OfType<int>();
        var history = new LevelHistory([.. latest.Select(units => ((double)units, 1.0))]);
        return Enumerable
            .Range(1, Math.Max(0, Math.Min(periods, history.Count - 1)))
            .Any(length =>
            {
                var after = new Stretch(history.Count - length, history.Count);
                return new[] { PeriodsBefore, periods }.Any(span =>
                    history.EvidenceOfStep(new(Math.Max(0, after.Start - span), after.Start), after) > FaintEvidence
                );
            });
    }

    public IEnumerable<DemandChange> Changes()
    {
        var stretches = _history.Count < 2 ? [] : _history.FindStretches();
        var standing = 0;
        for (var next = 1; next < stretches.Count; next++)
        {
            var before = stretches[standing];
            if (!_history.AreDistinct(before, stretches[next]))
            {
                continue;
            }

            if (FindReturn(stretches, standing, next) is { } back)
            {
                var interruption = new Stretch(stretches[next].Start, stretches[back].Start);
                var peak = stretches[next..back].MaxBy(part => Distance(part, before));
                yield return Describe(before, peak, Verdict.Passing) with
                {
                    Step = StepOf(interruption),
                    Time = TimeOf(interruption),
                    Periods = interruption.Length,
                };
                standing = back;
                next = back;
                continue;
            }

            // A level that gave way to yet another before it could last is no level to compare later ones with.
            var hasLasted = HasLasted(before, stretches[next]);
            yield return Describe(before, stretches[next], hasLasted ? Verdict.Lasting : null);
            if (stretches[next].Length >= PeriodsToLast || before.Length < PeriodsToLast)
            {
                standing = next;
            }
        }
    }

    private static ObservedPeriod PeriodOf(DemandSeries item, int index) =>
        new(item.Demand[index] ?? 0)
        {
            IsFloor = item.InStock?[index] == false || item.Demand[index] is null,
            Closed = item.Closed?[index] == true,
            Time = item.Times?[index],
            Drivers = item.DriversIn(index),
        };

    // The first later stretch, if it starts soon enough, that is back at the standing level.
    private int? FindReturn(List<Stretch> stretches, int standing, int first)
    {
        var furthest = Distance(stretches[first], stretches[standing]);
        for (var later = first + 1; later < stretches.Count; later++)
        {
            if (stretches[later].Start - stretches[first].Start >= PeriodsToLast)
            {
                break;
            }

            var distance = Distance(stretches[later], stretches[standing]);
            if (distance < furthest / 2 && !IsStillApart(stretches[standing], stretches[later]))
            {
                return later;
            }

            furthest = Math.Max(furthest, distance);
        }

        return null;
    }

    // An event that leaves demand at clearly another level has not passed.
    private bool IsStillApart(Stretch before, Stretch later) =>
        later.Length >= PeriodsToLast && _history.AreDistinct(before, later);

    private bool HasLasted(Stretch before, Stretch after)
    {
        if (after.Length < PeriodsToLast)
        {
            return false;
        }

        if (after.End < _history.Count)
        {
            return true;
        }

        var isClear = before.Length >= PeriodsBefore && _history.EvidenceOfStep(before, after) > LastingEvidence;
        return isClear && IsKeptInLast(LatestPeriods, before, after) && IsKeptInLast(VeryLatestPeriods, before, after);
    }

    private bool IsKeptInLast(int periods, Stretch before, Stretch after)
    {
        var latest = after with { Start = after.End - periods };
        var shareKept = (Root(latest) - Root(before)) / (Root(after) - Root(before));
        if (shareKept >= ShareKept)
        {
            return true;
        }

        // A long, steady level is given the benefit of the doubt.
        var secondHalf = after with { Start = after.End - (after.Length / 2) };
        var isSteady = (Root(secondHalf) - Root(before)) / (Root(after) - Root(before)) >= SteadyShare;
        var isNoise = _history.EvidenceOfStep(after with { End = latest.Start }, latest) < EvidenceOfSlip;
        return after.Length >= LongLevel && isSteady && isNoise && shareKept > LeastShareKept;
    }

    // On the square root, a count's noise is the same at every level.
    private double Root(Stretch stretch) => Math.Sqrt(_history.LevelIn(stretch));

    private double Distance(Stretch one, Stretch other) => Math.Abs(Root(one) - Root(other));

    private long StepOf(Stretch stretch) => _indexes[stretch.Start] + 1;

    private DateTimeOffset? TimeOf(Stretch stretch) => _item.Times?[_indexes[stretch.Start]];

    private DemandChange Describe(Stretch before, Stretch after, Verdict? verdict)
    {
        // Twice the evidence is chi-square with one degree of freedom, and each period is a chance to be fooled.
        var chanceAtOneStep = SpecialFunctions.Erfc(Math.Sqrt(Math.Max(0, _history.EvidenceOfStep(before, after))));
        return new DemandChange
        {
            Key = _item.Key,
            Step = StepOf(after),
            Time = TimeOf(after),
            LevelBefore = Rounding.Figure(_history.LevelIn(before)),
            LevelAfter = Rounding.Figure(_history.LevelIn(after)),
            Periods = after.Length,
            Verdict = verdict,
            HasEnded = after.End < _history.Count,
            Confidence = Math.Round(Math.Max(0, 1 - (_history.Count * chanceAtOneStep)), 4),
            Cost = Rounding.Figure(after.Length * CostOfNotKnowing(DemandIn(before), DemandIn(after))),
        };
    }

    private CountDistribution DemandIn(Stretch stretch)
    {
        var level = _history.LevelIn(stretch);
        return new CountDistribution(level, _history.DispersionAt(level));
    }

    // For one period, by the newsvendor's costs.
    private double CostOfNotKnowing(CountDistribution before, CountDistribution after)
    {
        // A quantile needs a share that is neither 0 nor 1.
        const double LeastShare = 1e-9;
        var bothCosts = _shelf.PricedHoldingCost + _shelf.PricedShortageCost;
        var share = bothCosts > 0 ? _shelf.PricedShortageCost / bothCosts : 0;
        double Best(CountDistribution demand) =>
            new Prediction([(1, new Moments(demand.Mean, demand.Variance))]).Quantile(
                Math.Clamp(share, LeastShare, 1 - LeastShare)
            );
        double Cost(double stock) =>
            (_shelf.PricedHoldingCost * (stock - after.Mean)) + (bothCosts * after.Loss(stock));
        return Math.Max(0, Cost(Best(before)) - Cost(Best(after)));
    }
}
