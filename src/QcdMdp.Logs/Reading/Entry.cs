namespace QcdMdp.Logs.Reading;

/// <summary>What one row, or one cell of a wide table, says about one item. A quantity that is not known is NaN.</summary>
/// <param name="At">The day number or running number.</param>
/// <param name="Seconds">The time of day.</param>
/// <param name="Part">The index of its file or sheet.</param>
/// <param name="Line">Its line there.</param>
/// <param name="Fingerprint">Equal for rows that are copies of each other.</param>
/// <param name="Sold">The units sold.</param>
/// <param name="Stock">The rest of a ledger's row.</param>
internal readonly record struct Entry(
    int At,
    int Seconds,
    int Part,
    int Line,
    int Fingerprint,
    double Sold,
    Stock? Stock = null
);

/// <summary>A ledger row's quantities other than sales.</summary>
internal sealed record Stock(double Opening, double Received, double Adjustment, double Closing);

/// <summary>Every entry of a log, by key and in order of time.</summary>
internal sealed record Entries(List<Part> Parts, OrderedDictionary<string, List<Entry>> Items, Timeline Timeline);
