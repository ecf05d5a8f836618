using System.Collections.ObjectModel;

namespace QcdMdp.Logs;

/// <summary>What a log holds, how it was read, and every rule that had to be applied.</summary>
public sealed record LogSummary
{
    /// <summary>What a row stands for.</summary>
    public LogLayout Layout { get; init; }

    /// <summary>The name of the profile by which the log was read, such as "Shopify orders", if there is one.</summary>
    public string? System { get; init; }

    /// <summary>The number of keys.</summary>
    public int Items { get; init; }

    /// <summary>The periods from the log's first to its last.</summary>
    public long Periods { get; init; }

    /// <summary>The units sold, over all items and periods.</summary>
    public long Units { get; init; }

    /// <summary>The rows of data, rejected ones included.</summary>
    public long Rows { get; init; }

    /// <summary>How many rows could not be used.</summary>
    public long RejectedRows { get; init; }

    /// <summary>The first 100 rows that could not be used.</summary>
    public IReadOnlyList<RejectedRow> Rejected { get; init; } = [];

    /// <summary>How many of the rows that could not be used are each item's, where the row names one.</summary>
    public IReadOnlyDictionary<string, long> RejectedByKey { get; init; } = new Dictionary<string, long>();

    /// <summary>The length of a step, where dates show it.</summary>
    public LogPeriod? Period { get; init; }

    /// <summary>When the first period began, where there are dates.</summary>
    public DateOnly? First { get; init; }

    /// <summary>When the last period began, where there are dates.</summary>
    public DateOnly? Last { get; init; }

    /// <summary>
    /// How the log was read: <c>encoding</c>, <c>delimiter</c>, <c>key</c>, <c>time</c>, <c>ignoredColumns</c> and so
    /// on.
    /// </summary>
    public IReadOnlyDictionary<string, string> Reading { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>
    /// How often each rule applied: <c>returns</c>, <c>blankCells</c>, <c>duplicates</c> and so on. One that never did
    /// is left out.
    /// </summary>
    public IReadOnlyDictionary<string, long> Counts { get; init; } = ReadOnlyDictionary<string, long>.Empty;

    /// <summary>Why each column was chosen or not, apart from the periods or items of a wide table.</summary>
    public IReadOnlyList<ColumnReading> Columns { get; init; } = [];

    /// <summary>The rows that are sound but not demand, counted by the reason.</summary>
    public IReadOnlyDictionary<string, long> LeftOut { get; init; } = ReadOnlyDictionary<string, long>.Empty;

    /// <summary>The first 5 rows as they were understood.</summary>
    public IReadOnlyList<RowReading> FirstRows { get; init; } = [];

    /// <summary>The 5 items that sold most, from the first.</summary>
    public IReadOnlyList<ItemTotal> BestSellers { get; init; } = [];

    /// <summary>Assumptions that the reader of the results should check.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
