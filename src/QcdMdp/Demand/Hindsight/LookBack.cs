using QcdMdp.Forecasting;
using QcdMdp.Inventory;

namespace QcdMdp.Hindsight;

/// <summary>
/// Finds the changes in a whole log. Unlike an alarm, it may use what came after each one, so it dates them better and
/// can tell which lasted.
/// </summary>
/// <example>
/// <code>
/// var changes = LookBack.FindChanges(series, scenario);
/// var rises = changes.Where(change => change.LevelAfter > change.LevelBefore);
/// </code>
/// </example>
public static class LookBack
{
    /// <summary>Every change of every item, the costliest first.</summary>
    /// <param name="series">The items.</param>
    /// <param name="scenario">
    /// The costs, and the seasons that are not changes: as a rule from <see cref="DemandFit"/>.
    /// </param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <exception cref="ScenarioException">The scenario is wrong, or not for inventory.</exception>
    public static IReadOnlyList<DemandChange> FindChanges(
        IReadOnlyList<DemandSeries> series,
        Scenario scenario,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(series);
        ArgumentNullException.ThrowIfNull(scenario);
        if (scenario.Inventory is null)
        {
            throw new ScenarioException("inventory is missing from the scenario. Looking back is for inventory only.");
        }

        var plan = scenario.AsAdaptive().Plan(progress: null, cancellationToken);
        var changes = series
            .AsParallel()
            .WithCancellation(cancellationToken)
            .SelectMany(item => new ItemReview(item, plan).Changes());
        return
        [
            .. changes
                .OrderByDescending(change => change.Cost)
                .ThenBy(change => change.Key, StringComparer.Ordinal)
                .ThenBy(change => change.Step),
        ];
    }

    /// <summary>For each period of an item: what drivers, holidays and the calendar multiplied its demand by.</summary>
    /// <param name="series">The item.</param>
    /// <param name="scenario">As a rule from <see cref="DemandFit"/>.</param>
    /// <exception cref="ScenarioException">The scenario's seasonality or drivers are wrong.</exception>
    public static IReadOnlyList<double> FindEffects(DemandSeries series, Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(series);
        ArgumentNullException.ThrowIfNull(scenario);
        return ForecastPlan.For(scenario).Effects.IsEmpty
            ? [.. series.Demand.Select(_ => 1.0)]
            : ItemReview.Follow(series, new Forecaster(scenario, series.Key));
    }
}
