using System.Text.Json;
using QcdMdp.Cli.Replay;
using QcdMdp.Logs;
using Spectre.Console;

namespace QcdMdp.Cli.Terminal;

/// <summary>How a log was read, and the changes found in it, in words.</summary>
internal static class LogView
{
    private const int MostChangesShown = 15;

    /// <summary>What was read, every rule that applied, and the notes.</summary>
    public static IEnumerable<string> Sentences(LogSummary log)
    {
        var span = log.First is null ? "" : Invariant($" from {log.First:yyyy-MM-dd} to {log.Last:yyyy-MM-dd}");
        var periods = log.Period is { } period ? MessageText.KebabCase(period) : "period";
        yield return Invariant(
            $"Read {log.Rows:N0} rows as {MessageText.KebabCase(log.Layout)}: {Counted(log.Items, "item")}, {Counted(log.Periods, periods)}{span}, {Counted(log.Units, "unit")}, {log.RejectedRows:N0} rejected."
        );
        if (log.Counts.Count > 0)
        {
            yield return $"Met on the way: {string.Join(", ", log.Counts.Select(count => Invariant($"{Words(count.Key)} {count.Value:N0}")))}.";
        }
        foreach (var note in log.Notes)
        {
            yield return MessageText.OneLine(note, 1000);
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
            screen.WriteLine($"  {Words(name), -16} {MessageText.OneLine(how, 300)}");
        }
    }

    public static void ListChanges(IAnsiConsole screen, Findings findings)
    {
        var notices = string.Concat(
            findings.Notices.Select(notice => Invariant($", {Words(notice.Key.ToString())} {notice.Value:N0}"))
        );
        screen.WriteLine(
            $"{Counted(findings.Decisions, "decision")}, {Counted(findings.Alarms, "change")} found{notices}."
        );
        if (findings.Alarms == 0)
        {
            return;
        }
        screen.Table(
            ["Item", "Change", "Began at step", "Alarm at step", "Alarm on"],
            findings
                .Changes.Take(MostChangesShown)
                .Select(change =>
                    new[]
                    {
                        change.Alarm.Key,
                        change.What,
                        Screen.Figure(change.Alarm.ChangedAt),
                        Screen.Figure(change.Alarm.Step),
                        change.Time?.ToString("yyyy-MM-dd", null) ?? "–",
                    }
                )
        );
        if (findings.Alarms > MostChangesShown)
        {
            screen.WriteLine(
                Invariant($"These are the first {MostChangesShown} by size. --report ranks and draws every item.")
            );
        }
    }

    public static string Counted(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private static string Words(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name).Replace('-', ' ');
}
