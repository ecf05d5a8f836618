using System.Text.Json;
using QcdMdp.Logs;
using Spectre.Console;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Reports;

/// <summary>How a log was read, and the changes found in it, in words.</summary>
internal static class LogView
{
    // Both kinds of line quote the log's own headers, which may be of any length.
    private const int LongestNote = 1000;
    private const int LongestReading = 300;

    /// <summary>The counts that take states for stock, and so say nothing about a general MDP.</summary>
    private static readonly string[] CountsOfStock = ["unbalancedRows", "stockOuts"];

    /// <summary>What was read, every rule that applied, and the notes.</summary>
    public static IEnumerable<string> Sentences(LogSummary log, bool isOfShelf = true)
    {
        var units = isOfShelf ? $"{Counted(log.Units, "unit")}, " : "";
        var periodName = log.Period is { } period ? MessageText.KebabCase(period) : "period";
        var dates = log.First is null ? "" : Invariant($" from {log.First:yyyy-MM-dd} to {log.Last:yyyy-MM-dd}");
        yield return Invariant(
            $"Read {log.Rows:N0} rows as {MessageText.KebabCase(log.Layout)}: {Counted(log.Items, "item")}, "
                + $"{Counted(log.Periods, periodName)}{dates}, {units}"
                + $"{log.RejectedRows:N0} rejected."
        );

        if (log.Reading.ContainsKey("demand") || log.Reading.ContainsKey("key"))
        {
            yield return MessageText.OneLine(ReadingInOneLine(log), LongestNote);
        }

        var met = log.Counts.Where(count => isOfShelf || !CountsOfStock.Contains(count.Key)).ToList();
        if (met.Count > 0)
        {
            var counts = met.Select(count => Invariant($"{InWords(count.Key)} {count.Value:N0}"));
            yield return $"Met on the way: {string.Join(", ", counts)}.";
        }

        foreach (var note in log.Notes)
        {
            yield return MessageText.OneLine(note, LongestNote);
        }
    }

    public static void Summarise(IAnsiConsole screen, LogSummary log, bool isOfShelf = true)
    {
        foreach (var sentence in Sentences(log, isOfShelf))
        {
            screen.WriteLine(sentence);
        }
    }

    public static void Describe(IAnsiConsole screen, LogSummary log)
    {
        Summarise(screen, log);
        screen.WriteLine();
        var used = log.Columns.Where(column => column.Use is not null).ToList();
        var listedBelow = used.Select(column => column.Use).Append("ignoredColumns").ToHashSet();
        foreach (var (name, how) in log.Reading.Where(entry => !listedBelow.Contains(entry.Key)))
        {
            screen.WriteLine($"  {InWords(name), -16} {MessageText.OneLine(how, LongestReading)}");
        }

        var unused = log
            .Columns.Where(column => column.Use is null)
            .GroupBy(column => column.Reason, column => column.Name);
        List(
            screen,
            "Columns used",
            used.Select(column => $"{InWords(column.Use!), -16} {column.Name} {column.Reason}")
        );
        List(
            screen,
            "Columns not used",
            unused.Select(names => $"{string.Join(", ", names)}: {(names.Count() > 1 ? "each " : "")}{names.Key}")
        );
        List(screen, "Rows left out", log.LeftOut.Select(reason => Invariant($"{reason.Value, 9:N0}  {reason.Key}")));
        List(screen, "First rows", log.FirstRows.Select(RowInWords));
        List(screen, "Best sellers", log.BestSellers.Select(item => Invariant($"{item.Units, 9:N0}  {item.Key}")));
    }

    private static string ReadingInOneLine(LogSummary log)
    {
        (string Use, string Words)[] uses =
        [
            ("key", "items from"),
            ("demand", "units from"),
            ("time", "time from"),
            ("rowsChosenBy", "rows by"),
        ];
        var parts = uses.Where(use => log.Reading.ContainsKey(use.Use))
            .Select(use => $"{use.Words} {log.Reading[use.Use]}");
        return $"{(log.System is null ? "Taking" : $"Seen as {log.System}, with")} {string.Join("; ", parts)}.";
    }

    private static string RowInWords(RowReading row)
    {
        var meaning = row.LeftOut is null
            ? $"{row.Time}  {Figure(row.Units, "#,0.###"), 6} of {row.Key}"
            : $"left out: {row.LeftOut}";
        return Invariant($"line {row.Line, -4} {meaning}");
    }

    private static void List(IAnsiConsole screen, string title, IEnumerable<string> lines)
    {
        foreach (var (index, line) in lines.Index())
        {
            if (index == 0)
            {
                screen.WriteLine();
                screen.WriteLine($"{title}:");
            }

            screen.WriteLine($"  {MessageText.OneLine(line, LongestReading)}");
        }
    }

    public static string InWords(string camelCase) =>
        JsonNamingPolicy.KebabCaseLower.ConvertName(camelCase).Replace('-', ' ');
}
