using System.Text.Json;
using QcdMdp.Cli.Replay;
using QcdMdp.Cli.Terminal;
using QcdMdp.Logs;
using Spectre.Console;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Reports;

/// <summary>How a log was read, and the changes found in it, in words.</summary>
internal static class LogView
{
    private const int MostChangesShown = 15;

    // Both kinds of line quote the log's own headers, which may be of any length.
    private const int LongestNote = 1000;
    private const int LongestReading = 300;

    /// <summary>What was read, every rule that applied, and the notes.</summary>
    public static IEnumerable<string> Sentences(LogSummary log)
    {
        var periodName = log.Period is { } period ? MessageText.KebabCase(period) : "period";
        var dates = log.First is null ? "" : Invariant($" from {log.First:yyyy-MM-dd} to {log.Last:yyyy-MM-dd}");
        yield return Invariant(
            $"Read {log.Rows:N0} rows as {MessageText.KebabCase(log.Layout)}: {Counted(log.Items, "item")}, "
                + $"{Counted(log.Periods, periodName)}{dates}, {Counted(log.Units, "unit")}, "
                + $"{log.RejectedRows:N0} rejected."
        );

        if (log.Counts.Count > 0)
        {
            var counts = log.Counts.Select(count => Invariant($"{InWords(count.Key)} {count.Value:N0}"));
            yield return $"Met on the way: {string.Join(", ", counts)}.";
        }

        foreach (var note in log.Notes)
        {
            yield return MessageText.OneLine(note, LongestNote);
        }
    }

    public static void Summarise(IAnsiConsole screen, LogSummary log)
    {
        foreach (var sentence in Sentences(log))
        {
            screen.WriteLine(sentence);
        }
    }

    public static void Describe(IAnsiConsole screen, LogSummary log)
    {
        Summarise(screen, log);
        screen.WriteLine();
        foreach (var (name, how) in log.Reading)
        {
            screen.WriteLine($"  {InWords(name), -16} {MessageText.OneLine(how, LongestReading)}");
        }
    }

    public static void ListChanges(IAnsiConsole screen, Findings findings)
    {
        var notices = findings.Notices.Select(count => Invariant($", {InWords($"{count.Key}")} {count.Value:N0}"));
        screen.WriteLine(
            $"{Counted(findings.Decisions, "decision")}, {Counted(findings.Alarms, "change")} found"
                + $"{string.Concat(notices)}."
        );
        if (findings.Alarms == 0)
        {
            return;
        }

        screen.Table(
            ["Item", "Change", "Began at step", "Alarm at step", "Alarm on"],
            findings.Changes.Take(MostChangesShown).Select(ChangeRow)
        );
        if (findings.Alarms > MostChangesShown)
        {
            screen.WriteLine(
                Invariant($"These are the first {MostChangesShown} by size. --report ranks and draws every item.")
            );
        }
    }

    private static string[] ChangeRow(Change change) =>
        [
            change.Alarm.Key,
            change.What,
            Figure(change.Alarm.ChangedAt),
            Figure(change.Alarm.Step),
            change.Time?.ToString("yyyy-MM-dd", null) ?? NoValue,
        ];

    private static string InWords(string camelCase) =>
        JsonNamingPolicy.KebabCaseLower.ConvertName(camelCase).Replace('-', ' ');
}
