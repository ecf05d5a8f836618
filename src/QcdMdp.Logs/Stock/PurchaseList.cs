using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Tables;
using QcdMdp.Ordering;

namespace QcdMdp.Logs.Stock;

/// <summary>The lines of purchase orders, past and open, read as leniently as a log.</summary>
public sealed class PurchaseList
{
    private PurchaseList(IReadOnlyList<Purchase> lines, IReadOnlyList<string> notes) => (Lines, Notes) = (lines, notes);

    /// <summary>
    /// The lines that were not cancelled, for <see cref="SupplierFit"/>. An item that the log has goes by the log's
    /// key.
    /// </summary>
    public IReadOnlyList<Purchase> Lines { get; }

    /// <summary>How the file was read.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Reads a whole list. An order rests on every line, so none is passed over.</summary>
    /// <param name="path">A file of any format that a log may have, or <c>-</c> for standard input.</param>
    /// <param name="knownKeys">The keys of the log, which show the columns that name an item.</param>
    /// <param name="lastDay">
    /// The log's last day. Where a line has one date of delivery, a later one is a date due.
    /// </param>
    /// <param name="options">Overrides for what is recognised.</param>
    /// <exception cref="LogException">
    /// The file is missing, damaged or ambiguous, or has a line that is wrong.
    /// </exception>
    public static PurchaseList Read(
        string path,
        IEnumerable<string> knownKeys,
        DateOnly lastDay,
        StockOptions? options = null
    )
    {
        options ??= new();
        Limits.CheckUnit(options.Unit);
        var notes = new List<string>();
        return FileTables.ReadOne(path, "a list of purchases", options.Encoding, notes, tables =>
            Read(path, tables, new KnownKeys(knownKeys), lastDay, options, notes)
        );
    }

    private static PurchaseList Read(
        string path,
        List<Table> tables,
        KnownKeys keys,
        DateOnly lastDay,
        StockOptions options,
        List<string> notes
    )
    {
        if (tables.FirstOrDefault(table => table.Sample.Count > 0) is not { } filled)
        {
            return tables.Any(table => table.Header.Length > 1)
                ? new PurchaseList([], [$"{path} has a header and no lines."])
                : throw new LogException($"{path} is empty. Export it again.");
        }

        var columns = new PurchaseColumns(filled, keys, options);
        notes.Add(columns.Describe());
        var reader = new PurchaseReader(columns, keys, options, lastDay);
        var lines = reader.ReadLines();
        var open = lines.Count(line => line.UnitsOpen > 0);
        notes.Add(
            Invariant(
                $"Its lines: {open:N0} open, {lines.Count - open:N0} past, "
                    + $"and {reader.Cancelled:N0} cancelled or never sent."
            )
        );
        if (
            lines.Select(line => line.Key).Where(key => keys.Match(key) is null).Distinct().ToList()
            is [_, ..] strangers
        )
        {
            notes.Add($"The log has no sales of these items in it: {Column.QuoteAll(strangers)}.");
        }

        if (reader.OpenStatuses.Count > 0)
        {
            notes.Add($"The open ones have the status {Column.QuoteAll(reader.OpenStatuses)}.");
        }

        if (reader.ReceivedSince > 0)
        {
            notes.Add(
                Invariant(
                    $"Lines received after {lastDay:yyyy-MM-dd}, when the log ends, "
                        + $"count as on order and not as stock: {reader.ReceivedSince:N0}."
                )
            );
        }

        if (reader.Nameless > 0)
        {
            notes.Add(Invariant($"Lines that name no item are left out: {reader.Nameless:N0}."));
        }

        return new PurchaseList(lines, notes);
    }
}
