using QcdMdp.Inventory;

namespace QcdMdp.Fitting;

/// <summary>For each period of a log, a plan that was fitted to nothing after it. They all share their state.</summary>
public sealed class StagedPlans
{
    private readonly Timeline _timeline;
    private readonly List<int> _firstPeriods = [0];
    private readonly List<Plan> _plans;

    internal StagedPlans(Timeline timeline, Plan unfitted)
    {
        _timeline = timeline;
        _plans = [unfitted];
    }

    /// <summary>The plan under which to take a period's observation, and so to choose the next order.</summary>
    /// <param name="item">One of the series that were fitted.</param>
    /// <param name="step">The period's step, which is 1 for the item's first.</param>
    public Plan For(DemandSeries item, long step)
    {
        ArgumentNullException.ThrowIfNull(item);
        var index = (int)Math.Clamp(step - 1, 0, Math.Max(0, item.Demand.Count - 1));
        var period = item.Demand.Count == 0 ? 0 : _timeline.PeriodOf(item, index);

        // The order is for the period after this one. Before step 1, it is for this one.
        var stage = _firstPeriods.BinarySearch(step < 1 ? period : period + 1);
        return _plans[stage >= 0 ? stage : Math.Max(0, ~stage - 1)];
    }

    internal void Add(int firstPeriod, Plan plan)
    {
        _firstPeriods.Add(firstPeriod);
        _plans.Add(plan);
    }
}
