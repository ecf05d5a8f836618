using QcdMdp.Hindsight;
using QcdMdp.Inventory;

namespace QcdMdp.Cli.Reports;

/// <summary>
/// What a chart marks in an item's past: its changes, and the periods that something known ahead moved.
/// </summary>
internal sealed class LogInHindsight
{
    private readonly Scenario _scenario;
    private readonly Dictionary<string, DemandSeries> _series;
    private readonly ILookup<string, DemandChange> _changes;

    /// <param name="series">The items.</param>
    /// <param name="scenario">Fitted to them.</param>
    public LogInHindsight(IReadOnlyList<DemandSeries> series, Scenario scenario)
    {
        _scenario = scenario;
        _series = series.ToDictionary(item => item.Key);
        Changes = LookBack.FindChanges(series, scenario);
        _changes = Changes.ToLookup(change => change.Key);
    }

    /// <summary>The costliest first.</summary>
    public IReadOnlyList<DemandChange> Changes { get; }

    /// <summary>True for an effect that is large enough to see on a chart.</summary>
    public static bool IsNotable(double effect) => effect is > 1.2 or < 1 / 1.2;

    public IEnumerable<ChartedChange> ChangesOf(string key) => _changes[key].Select(ChartedChange.Of);

    /// <summary>The steps, from one on, that a driver, a holiday or the calendar moved.</summary>
    public IEnumerable<long> StepsMoved(string key, long firstStep)
    {
        var effects = _series.TryGetValue(key, out var item) ? LookBack.FindEffects(item, _scenario) : [];
        return effects
            .Index()
            .Where(period => IsNotable(period.Item) && period.Index + 1 >= firstStep)
            .Select(period => period.Index + 1L);
    }
}
