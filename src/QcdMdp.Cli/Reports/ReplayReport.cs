using QcdMdp.Cli.Replay;
using QcdMdp.Logs;

namespace QcdMdp.Cli.Reports;

/// <summary>The page of a replay: items ranked by what changed, and the story of each.</summary>
internal static class ReplayReport
{
    public static void Write(Stream stream, IEnumerable<string> paths, LogSummary log, Plan plan, Findings findings)
    {
        var changes = findings.Changes.ToLookup(change => change.Alarm.Key);
        var changedKeysFirst = changes.Select(group => group.Key).Union(findings.Traces.Keys);
        var data = new
        {
            Source = ReportPage.Names(paths),
            Notes = Notes(log, findings),
            findings.Decisions,
            findings.Alarms,
            Items = changedKeysFirst.Select(key => Item(key, plan, changes[key], findings.Traces[key])),
        };
        ReportPage.Write(stream, "What changed", data, "items.js", "replay.js");
    }

    private static List<string> Notes(LogSummary log, Findings findings)
    {
        var notes = LogView.Sentences(log).ToList();
        if (findings.Trimmed)
        {
            notes.Add(
                Invariant(
                    $"The charts hold an item's last {Findings.MostPointsPerKey:N0} decisions, "
                        + $"and {Findings.MostPoints:N0} in all. Replay part of the log to see the rest."
                )
            );
        }

        return notes;
    }

    private static object Item(string key, Plan plan, IEnumerable<Change> changes, Queue<Findings.Point> points) =>
        new
        {
            Key = key,
            Changes = changes.Select(change => new
            {
                change.What,
                change.Alarm.Step,
                change.Alarm.ChangedAt,
            }),
            Demand = plan.Scenario.Inventory is null ? null : points.Select(point => point.Demand),
            Days = ReportPage.Days(points.Select(point => point.Time)),
            Trace = new KeyTrace(plan.For(key), points.Select(point => point.Decision)),
        };
}
