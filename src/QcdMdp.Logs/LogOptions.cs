namespace QcdMdp.Logs;

/// <summary>
/// Overrides for what is otherwise recognised from a log. Column names match whatever their case, spaces and
/// punctuation.
/// </summary>
public sealed record LogOptions
{
    /// <summary>
    /// As <see cref="Key"/>, all rows are of one item. As <see cref="Demand"/>, each row is one unit. A column that is
    /// called so comes first.
    /// </summary>
    public const string None = "none";

    /// <summary>The columns that name an item (<c>--key</c>). Their values are joined with a slash.</summary>
    public IReadOnlyList<string>? Key { get; init; }

    /// <summary>The columns that give the date or period (<c>--time</c>), such as year and month.</summary>
    public IReadOnlyList<string>? Time { get; init; }

    /// <summary>The column of units sold or issued (<c>--demand</c>).</summary>
    public string? Demand { get; init; }

    /// <summary>The column of opening stock (<c>--opening</c>).</summary>
    public string? Opening { get; init; }

    /// <summary>The column of units received (<c>--received</c>).</summary>
    public string? Received { get; init; }

    /// <summary>The column of closing stock (<c>--closing</c>).</summary>
    public string? Closing { get; init; }

    /// <summary>The column of units thrown away, in a ledger (<c>--waste</c>).</summary>
    public string? Waste { get; init; }

    /// <summary>
    /// The columns to read as drivers (<c>--drivers</c>). One that the log lacks is passed over, since a calendar may
    /// hold it. Left out, they are the profile's.
    /// </summary>
    public IReadOnlyList<string>? Drivers { get; init; }

    /// <summary>
    /// The rows to read (<c>--where</c>), each condition as <c>COLUMN=VALUE</c> or <c>COLUMN!=VALUE</c>. A row must
    /// have one of the values asked of each column, in any letter case. Commas part several values.
    /// </summary>
    public IReadOnlyList<string>? Where { get; init; }

    /// <summary>The columns to read as if they were not there (<c>--ignore</c>).</summary>
    public IReadOnlyList<string>? Ignore { get; init; }

    /// <summary>
    /// How such a log is read (<c>--profile</c>): the path of a profile, the name of one that is built in, or
    /// <c>none</c>. Left out, those that are built in are tried.
    /// </summary>
    public string? Profile { get; init; }

    /// <summary>The quantity that counts as one unit (<c>--unit</c>). With 0.1, a sale of 0.3 kg is 3 units.</summary>
    public double? Unit { get; init; }

    /// <summary>What a day with no sale is (<c>--empty-days</c>). Left out, the log's rate of sales decides.</summary>
    public EmptyDays? EmptyDays { get; init; }

    /// <summary>The sign of a sale (<c>--sales-sign</c>). Left out, it is that of most quantities.</summary>
    public SalesSign? SalesSign { get; init; }

    /// <summary>The period to sum by (<c>--period</c>). Left out, it is the spacing of the log's dates.</summary>
    public LogPeriod? Period { get; init; }

    /// <summary>When a trading day begins (<c>--day-starts</c>). An earlier sale belongs to the day before.</summary>
    public TimeOnly DayStarts { get; init; }

    /// <summary>What a row stands for (<c>--layout</c>).</summary>
    public LogLayout? Layout { get; init; }

    /// <summary>How to read 01/02/2024 (<c>--date-order</c>).</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>True if 1,234 is a little over one, false if it is over a thousand (<c>--decimal-comma</c>).</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The name or number of the text encoding (<c>--encoding</c>), such as <c>windows-1251</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The worksheet to read, by name or by number from 1 (<c>--sheet</c>).</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// Read a blank quantity, and a period with no row of sales, as zero and not as unknown (<c>--blank-is-zero</c>).
    /// </summary>
    public bool BlankIsZero { get; init; }

    /// <summary>True if customers wait (<c>--backorders</c>), so that stock below 0 is what they are owed.</summary>
    public bool Backorders { get; init; }

    /// <summary>Throw <see cref="LogException"/> at the first rejected row (<c>--strict</c>).</summary>
    public bool Strict { get; init; }

    /// <summary>Called once for each rejected row.</summary>
    public Action<RejectedRow>? OnRejected { get; init; }

    /// <summary>Told the share of the log read so far, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>What a saved profile holds beside options.</summary>
    internal SavedFindings? Saved { get; init; }
}
