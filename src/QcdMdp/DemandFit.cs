using QcdMdp.Files;
using QcdMdp.Fitting;
using QcdMdp.Inventory;

namespace QcdMdp;

/// <summary>
/// What a log of sales teaches the adaptive controller: seasons, drivers and holidays pooled over its items, and priors
/// for new and slow ones.
/// </summary>
/// <example><code>
/// var plan = DemandFit.Learn(log.Series(), scenario).Scenario.Plan();
/// </code></example>
public sealed class DemandFit
{
    private DemandFit(Scenario scenario) => Scenario = scenario;

    /// <summary>The scenario that was given, for the adaptive controller and with what was learned.</summary>
    public Scenario Scenario { get; }

    /// <summary>What was learned, in sentences.</summary>
    public IReadOnlyList<string> Notes =>
        [.. FitSummary.Sentences(Scenario.Learned!), .. EffectSummary.Sentences(Scenario)];

    /// <summary>Learns from the whole of a log.</summary>
    /// <param name="series">The items. A period that was closed says nothing, and one out of stock is a floor.</param>
    /// <param name="scenario">The shelves and their costs. Anything that it learned before is replaced.</param>
    /// <param name="progress">Told the share that is done.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <exception cref="ScenarioException">
    /// The scenario is wrong or not for inventory, or there is no demand.
    /// </exception>
    public static DemandFit Learn(
        IReadOnlyList<DemandSeries> series,
        Scenario scenario,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var adaptive = Checked(series, scenario);
        if (!series.Any(item => item.Demand.Any(units => units > 0)))
        {
            throw new ScenarioException("The log has no sales to learn from. Check how it is read, with inspect.");
        }

        var timeline = new Timeline(series);
        var learned = PanelOf(series, timeline, adaptive, cancellationToken).Fit(timeline.Count, progress);
        return new DemandFit(adaptive with { Learned = learned });
    }

    /// <summary>Learns again and again as a log goes on, each time from its past alone, for replaying it.</summary>
    /// <inheritdoc cref="Learn" path="/param"/>
    /// <exception cref="ScenarioException">The scenario is wrong, or not for inventory.</exception>
    public static StagedPlans LearnInStages(
        IReadOnlyList<DemandSeries> series,
        Scenario scenario,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var adaptive = Checked(series, scenario) with { Learned = null };
        var timeline = new Timeline(series);
        var panel = PanelOf(series, timeline, adaptive, cancellationToken);
        var plans = new StagedPlans(timeline, adaptive.Plan(progress: null, cancellationToken));
        foreach (var period in RefitSchedule.From(FitTuning.Refits.FewestPeriods, timeline))
        {
            var fitted = adaptive with { Learned = panel.Fit(endPeriod: period) };
            plans.Add(period, fitted.Plan(progress: null, cancellationToken));
            progress?.Report((double)period / timeline.Count);
        }

        return plans;
    }

    /// <summary>
    /// The text of a scenario file. A calendar that was loaded from a file is named by its full path, so that a worker
    /// follows that file.
    /// </summary>
    public string ToJson() => ScenarioWriter.Write(Scenario, namesCalendarFile: true);

    private static Scenario Checked(IReadOnlyList<DemandSeries> series, Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(series);
        ArgumentNullException.ThrowIfNull(scenario);
        if (scenario.Inventory is null)
        {
            throw new ScenarioException(
                "inventory is missing from the scenario. Sales can be fitted only for inventory."
            );
        }

        var adaptive = scenario.AsAdaptive();
        ScenarioRules.Enforce(adaptive);
        return adaptive;
    }

    private static SalesPanel PanelOf(
        IReadOnlyList<DemandSeries> series,
        Timeline timeline,
        Scenario scenario,
        CancellationToken cancellationToken
    )
    {
        SalesRecord[] records =
        [
            .. series
                .AsParallel()
                .AsOrdered()
                .Select(item =>
                    SalesRecord.Of(
                        item,
                        timeline,
                        scenario.Items.GetValueOrDefault(item.Key, scenario.Inventory!).Backorders
                    )
                ),
        ];
        return new SalesPanel(timeline, records, scenario, new() { CancellationToken = cancellationToken });
    }
}
