using QcdMdp.Cli.Orders;
using QcdMdp.Cli.Replay;
using QcdMdp.Logs;

namespace QcdMdp.Cli.Reports;

/// <summary>The page of a replay: items ranked by what changed, and the story of each.</summary>
/// <param name="plan">The plan that was replayed.</param>
/// <param name="findings">Its decisions and alarms.</param>
/// <param name="lookingBack">What hindsight found. Null if it was not asked.</param>
internal sealed class ReplayReport(Plan plan, Findings findings, LogInHindsight? lookingBack)
{
    private readonly ILookup<string, Change> _alarms = findings.Changes.ToLookup(change => change.Alarm.Key);

    public void Write(Stream stream, IEnumerable<string> paths, LogSummary log, ShopWords words)
    {
        var changedKeys = (lookingBack?.Changes ?? [])
            .Select(change => change.Key)
            .Union(_alarms.Select(group => group.Key));
        var mdp = plan.Scenario.Regimes is [{ Mdp: { } first }, ..] ? first : null;
        var data = new
        {
            Source = ReportPage.Names(paths),
            Notes = Notes(log),
            words.Period,
            words.Unit,
            findings.Decisions,
            findings.Alarms,
            LooksBack = lookingBack is not null,
            Names = new { mdp?.States, mdp?.Actions },
            Items = changedKeys
                .Where(findings.Traces.ContainsKey)
                .Union(findings.Traces.Keys)
                .Select(key => Item(key, words)),
        };
        ReportPage.Write(stream, "What changed", data, "items.js", "sales.js", "replay.js");
    }

    private List<string> Notes(LogSummary log)
    {
        var notes = LogView.Sentences(log, isOfShelf: plan.Scenario.Inventory is not null).ToList();
        if (findings.Trimmed)
        {
            notes.Add(
                Invariant(
                    $"The charts hold an item's last {ReportPage.MostPointsPerItem:N0} decisions, "
                        + $"and {ReportPage.MostPoints:N0} in all. Replay part of the log to see the rest."
                )
            );
        }

        return notes;
    }

    private object Item(string key, ShopWords words)
    {
        var points = findings.Traces[key];
        var forecasts = points.Select(point => SalesChart.Shortened(point.Decision.Forecast));
        return new
        {
            Key = key,
            Alarms = _alarms[key]
                .Select(change => new
                {
                    What = ChangesView.Describe(change, words),
                    change.Alarm.Step,
                    change.Alarm.ChangedAt,
                }),
            Trace = new KeyTrace(plan.For(key), points.Select(point => point.Decision)),
            Chart = new SalesChart
            {
                Steps = points.Select(point => point.Decision.Step),
                Days = ReportPage.Days(points.Select(point => point.Time)),
                Sales = plan.Scenario.Inventory is null ? [] : points.Select(point => point.Demand),

                // A decision's forecast is for the period after it.
                Forecasts = forecasts.Prepend(null).SkipLast(1),
                StockOuts = points.Where(point => point.RanOut).Select(point => point.Decision.Step),
                Changes = lookingBack?.ChangesOf(key) ?? [],
                Planned = lookingBack?.StepsMoved(key, points.Select(point => point.Decision.Step).FirstOrDefault())
                    ?? [],
            },
        };
    }
}
