using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Entries;

/// <summary>What one row, or one cell of a wide table, says about one item. An unknown quantity is NaN.</summary>
/// <param name="Ordinal">The day number or running number.</param>
/// <param name="Seconds">The time of day.</param>
/// <param name="SectionIndex">Its file or sheet.</param>
/// <param name="Line">Its line there.</param>
/// <param name="Fingerprint">Equal for rows that are copies of each other.</param>
/// <param name="Marks">What else the row says.</param>
/// <param name="DaysOutOfStock">For how many days of its period the item could not be had.</param>
/// <param name="Sold">The units sold, with the sign that they were written with.</param>
/// <param name="Stock">The rest of a ledger's row, and null in any other layout.</param>
internal readonly record struct Entry(
    int Ordinal,
    int Seconds,
    int SectionIndex,
    int Line,
    int Fingerprint,
    EntryMarks Marks,
    byte DaysOutOfStock,
    double Sold,
    StockFigures? Stock
)
{
    /// <summary>True if the row's type says that it undoes a sale, whatever its sign.</summary>
    public bool IsTakenBack => (Marks & (EntryMarks.Return | EntryMarks.Reversal)) != 0;
}

[Flags]
internal enum EntryMarks : byte
{
    None = 0,
    Return = 1,
    Reversal = 2,
    OutOfStock = 4,
    Closed = 8,
}

/// <summary>A ledger row's quantities other than sales, as written.</summary>
internal sealed record StockFigures(double Opening, double Received, double Adjustment, double Waste, double Closing)
{
    public StockFigures Times(int factor) =>
        factor == 1
            ? this
            : new(Opening * factor, Received * factor, Adjustment * factor, Waste * factor, Closing * factor);
}

/// <summary>Every entry of a log, with what it takes to place one in a file and in time.</summary>
/// <param name="Sections">The files and sheets.</param>
/// <param name="ByKey">Each item's entries, in order of time.</param>
/// <param name="Timeline">The periods.</param>
/// <param name="Sign">The factor, 1 or -1, that makes a sale positive.</param>
internal sealed record LogEntries(
    IReadOnlyList<TableSection> Sections,
    OrderedDictionary<string, List<Entry>> ByKey,
    Timeline Timeline,
    int Sign
)
{
    /// <summary>The drivers of each row. They are kept apart, so that a log with none takes no more memory.</summary>
    public required IReadOnlyDictionary<(int SectionIndex, int Line), double[]> Drivers { get; init; }

    /// <summary>What messages call the log as a whole.</summary>
    public string Name => Sections[0].Name;

    /// <summary>Positive for a sale, and negative for what takes one back.</summary>
    public double SoldIn(in Entry entry) => entry.IsTakenBack ? -Math.Abs(entry.Sold) : Sign * entry.Sold;
}
