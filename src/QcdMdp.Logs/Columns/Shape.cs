namespace QcdMdp.Logs.Columns;

/// <summary>A table's layout and the part that each column plays in it.</summary>
/// <param name="Layout">Sales may yet prove to be transactions, and a ledger mere sales, once every row is seen.</param>
/// <param name="Columns">Every column.</param>
internal sealed record Shape(LogLayout Layout, IReadOnlyList<Column> Columns)
{
    public IReadOnlyList<Column> Key { get; init; } = [];

    /// <summary>Null where rows are taken in the order written, or the periods are in the header.</summary>
    public TimeColumns? Time { get; init; }

    /// <summary>Null where each row is one unit, or the quantities are in <see cref="Wide"/>.</summary>
    public Column? Demand { get; init; }

    public Column? Opening { get; init; }

    public Column? Received { get; init; }

    public Column? Closing { get; init; }

    /// <summary>True if <see cref="Closing"/> is a bare stock level, which may turn out to be the opening one.</summary>
    public bool IsLevel { get; init; }

    public IReadOnlyList<Column> Adjustments { get; init; } = [];

    /// <summary>The periods or the items of a wide table.</summary>
    public IReadOnlyList<Column> Wide { get; init; } = [];

    /// <summary>Beside month names across the top, the year of each row.</summary>
    public Column? Year { get; init; }

    /// <summary>For transitions: the column of each of the other fields of an observation.</summary>
    public IReadOnlyDictionary<string, Column> Fields { get; init; } = new Dictionary<string, Column>();

    /// <summary>The columns in use, by the name that a summary gives their part.</summary>
    public IEnumerable<(string Part, IEnumerable<Column> Columns)> Parts()
    {
        (string, IEnumerable<Column?>)[] parts =
        [
            ("key", Key),
            ("time", Time?.All ?? [Year!]),
            ("demand", [Demand]),
            ("opening", [Opening]),
            ("received", [Received]),
            ("closing", [Closing]),
            ("adjustment", Adjustments),
            (Layout == LogLayout.ItemsDown ? "periodColumns" : "itemColumns", Wide),
            .. Fields.Select(pair => (pair.Key, (IEnumerable<Column?>)[pair.Value])),
        ];
        return parts.Select(part => (part.Item1, part.Item2.OfType<Column>())).Where(part => part.Item2.Any());
    }

    public IEnumerable<Column> Ignored() =>
        Columns.Except(Parts().SelectMany(part => part.Columns)).Where(c => !c.IsEmpty || c.Header.Length > 0);
}
