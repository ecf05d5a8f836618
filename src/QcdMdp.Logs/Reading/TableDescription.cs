using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Reading;

/// <summary>Tells the user, through the summary, how a table was read and what to check.</summary>
internal static class TableDescription
{
    // A longer list of columns is shown as its first few and its last.
    private const int MaxListedColumns = 12;
    private const int LeadingColumns = 3;

    public static void Write(TableSection section, ReadContext context)
    {
        var summary = context.Summary;
        summary.System = section.Map.System;
        summary.Columns = ColumnReasons.List(section.Map, context.Options);
        DescribeTable(section.Table, summary);
        DescribeColumns(section.Map, summary);
        NoteAssumptions(section.Map, context.Options, summary);
    }

    private static void DescribeTable(Table table, SummaryBuilder summary)
    {
        if (table.Delimiter is { } delimiter)
        {
            summary.Describe("delimiter", NameOf(delimiter));
        }

        if (table.HeaderLine > 1)
        {
            summary.Describe("headerLine", Invariant($"{table.HeaderLine}"));
        }
    }

    private static void DescribeColumns(ColumnMap map, SummaryBuilder summary)
    {
        foreach (var (use, columns) in map.ColumnsByUse())
        {
            summary.Describe(use, Abridge(columns));
        }

        var ignored = map.IgnoredColumns();
        if (ignored.Count > 0)
        {
            summary.Describe("ignoredColumns", Abridge(ignored));
        }

        if (map.Unit?.DistinctValues is [var unit] && UnitWords.Size(unit) is null)
        {
            summary.Describe("unitName", MessageText.OneLine(unit));
        }

        if (map.Layout == LogLayout.Transactions && map.Demand is null)
        {
            summary.Describe("demand", "one unit a row");
        }

        // This gives way to "day-first" or "month-first", if that had to be settled.
        if (map.Time is SingleTimeColumn time && time.HoldsDates())
        {
            summary.Describe("dates", $"like {MessageText.OneLine(time.Column.Examples[0])}");
        }
    }

    private static void NoteAssumptions(ColumnMap map, LogOptions options, SummaryBuilder summary)
    {
        map.Notes.ForEach(summary.Note);
        var hasPeriods =
            map.Time is not null
            || map.Layout == LogLayout.ItemsDown
            || map.TransitionFields.ContainsKey(TransitionField.Step);
        if (!hasPeriods)
        {
            summary.Note(
                "No column holds dates or periods, so rows are taken in the order written. Name one with --time."
            );
        }

        if (map.Demand is { IsNumeric: true, IsWhole: false } && options.Unit is null)
        {
            summary.Note(
                $"{map.Demand} is not in whole numbers. If it is money, name the units with --demand. "
                    + "If not, --unit 0.1 counts it in tenths."
            );
        }
        else if (map.Layout == LogLayout.Transactions && map.Demand?.Role == ColumnRole.Takings)
        {
            summary.Note($"{map.Demand} is read as units. If it is money, name the units with --demand.");
        }
    }

    private static string NameOf(char delimiter) =>
        delimiter switch
        {
            ',' => "comma",
            ';' => "semicolon",
            '\t' => "tab",
            _ => delimiter.ToString(),
        };

    private static string Abridge(List<Column> columns) =>
        columns.Count <= MaxListedColumns
            ? Column.JoinNames(columns)
            : Invariant($"{Column.JoinNames(columns.Take(LeadingColumns))}, … {columns[^1]} ({columns.Count} columns)");
}
