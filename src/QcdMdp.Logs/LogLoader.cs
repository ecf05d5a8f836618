using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Entries;
using QcdMdp.Logs.Ledgers;
using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Sales;
using QcdMdp.Logs.Transitions;

namespace QcdMdp.Logs;

/// <summary>
/// The way from recognised tables to content: read them as their layout asks, and describe the reading.
/// </summary>
internal static class LogLoader
{
    public static LogContent Load(List<LogSection> sections, LogOptions options, SummaryBuilder summary)
    {
        var tables = sections.OfType<TableSection>().ToList();
        var parser = new CellParser(
            options,
            dateCells: tables.SelectMany(table => table.DateCells()),
            numberCells: tables.SelectMany(table => table.NumberCells()),
            suggestsDecimalComma: () => tables.All(table => table.SuggestsDecimalComma()),
            summary.Describe
        );
        summary.StartWith(sections[0].Name);
        foreach (
            var change in tables
                .Select(table => options.Saved?.DescribeChange(table.Name, table.FixedHeaders))
                .OfType<string>()
        )
        {
            summary.Note(change);
        }

        if (options.Unit is { } unit)
        {
            summary.Describe("unit", Invariant($"{unit}"));
        }

        var context = new ReadContext(options, parser, summary);
        return sections[0].Layout == LogLayout.Transitions
            ? OpenTransitions(sections, context)
            : ReadWhole(tables, context);
    }

    private static TransitionContent OpenTransitions(List<LogSection> sections, ReadContext context)
    {
        var content = new TransitionContent(sections, context);
        if (sections[0] is TableSection table)
        {
            TableDescription.Write(table, context);
        }

        return content;
    }

    private static LogContent ReadWhole(List<TableSection> tables, ReadContext context)
    {
        var entries = EntryReader.ReadAll(tables, context);
        ReadingChecks.ThrowIfItemsDoNotRepeat(entries, context.Options);
        if (tables.Any(table => table.Map.HasBareStockLevel))
        {
            entries = BareStockLevel.Settle(entries, context);
        }

        var first = entries.Sections[0];
        LogContent content =
            first.Layout == LogLayout.Ledger ? new LedgerContent(entries, context) : new SalesContent(entries, context);

        // In a wide table a rejection costs only a cell.
        if (first.Map.WideColumns.Count == 0)
        {
            context.Summary.ThrowIfMostAreRejected();
        }

        context.Options.Progress?.Report(1);
        TableDescription.Write(first, context);
        return content;
    }
}
