using QcdMdp.Cli.Replay;
using QcdMdp.Cli.Terminal;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Logs;

namespace QcdMdp.Cli.Reports;

/// <summary>The page of a replay: items ranked by what changed, and the story of each.</summary>
internal static class ReplayReport
{
    public static void Write(Stream stream, IEnumerable<string> paths, LogSummary log, Plan plan, Findings findings)
    {
        var changes = findings.Changes.ToLookup(change => change.Alarm.Key);
        string[] trimmed = findings.Trimmed
            ?
            [
                Invariant(
                    $"The charts hold an item's last {Findings.MostPointsAKey:N0} decisions, and {Findings.MostPoints:N0} in all. Replay part of the log to see the rest."
                ),
            ]
            : [];
        var items = changes
            .Select(group => group.Key)
            .Union(findings.Traces.Keys)
            .Select(key =>
            {
                var points = findings.Traces[key];
                return new
                {
                    Key = key,
                    Changes = changes[key]
                        .Select(change => new
                        {
                            change.What,
                            change.Alarm.Step,
                            change.Alarm.ChangedAt,
                        }),
                    Demand = plan.Scenario.Inventory is null ? null : points.Select(point => point.Demand),
                    Days = ReportPage.Days(points.Select(point => point.Time)),
                    Trace = new KeyTrace(plan.For(key), points.Select(point => point.Decision)),
                };
            });
        ReportPage.Write(
            stream,
            "What changed",
            new
            {
                Source = ReportPage.Names(paths),
                Notes = LogView.Sentences(log).Concat(trimmed),
                findings.Decisions,
                findings.Alarms,
                Items = items,
            },
            "items.js",
            "replay.js"
        );
    }
}
