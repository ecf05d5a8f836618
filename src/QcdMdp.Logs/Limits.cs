namespace QcdMdp.Logs;

/// <summary>
/// The sizes past which a log is refused, so that a wrong file ends in a message and not in exhausted memory. They are
/// promised in docs/logs.md.
/// </summary>
internal static class Limits
{
    /// <summary>As many as an Excel worksheet has.</summary>
    public const int Columns = 16_384;

    /// <summary>Items in one log.</summary>
    public const int Keys = 1_000_000;

    /// <summary>Rows, or cells of a wide table, held in memory for sorting.</summary>
    public const int Entries = 50_000_000;

    /// <summary>Periods of one item, gaps included.</summary>
    public const int Periods = 10_000_000;

    /// <summary>Periods of all items together, gaps included.</summary>
    public const int TotalPeriods = 200_000_000;

    /// <summary>What the logs in one zip may unpack to, in a temporary folder.</summary>
    public const long ZipBytes = 1_000_000_000;

    /// <summary>The logs in one zip. Each holds a file open.</summary>
    public const int ZipEntries = 1000;

    /// <summary>
    /// What a workbook may unpack to. It is read as it unpacks, and a full worksheet takes about half.
    /// </summary>
    public const long WorkbookBytes = 4_000_000_000;

    /// <summary>The least and the most that may count as one unit.</summary>
    public const double SmallestUnit = 1e-6;
    public const double LargestUnit = 1e9;

    public static void CheckUnit(double? unit)
    {
        if (unit is not (null or (>= SmallestUnit and <= LargestUnit)))
        {
            throw new LogException(
                Invariant(
                    $"--unit is {unit}, but must be from {SmallestUnit:0.######} to {LargestUnit}. "
                        + $"Use 0.1 to count in tenths."
                )
            );
        }
    }

    public static LogException TooManyKeys(string file, long line) =>
        new(
            Invariant(
                $"{file} line {line}: there are more than {Keys} keys, which is the limit. "
                    + $"Check that --key names the item and not the sale."
            )
        );

    public static LogException TooManyEntries(string file, long line) =>
        new(
            Invariant(
                $"{file} line {line}: there are more than {Entries} values to sort, which is the limit. "
                    + $"Split the log by item."
            )
        );

    public static void CheckPeriods(string file, string key, long periods, long totalPeriods)
    {
        if (periods > Periods || totalPeriods > TotalPeriods)
        {
            throw new LogException(
                Invariant(
                    $"{file}: {MessageText.Quote(key)} spans {periods} periods, which makes {totalPeriods} in all. "
                        + $"The limits are {Periods} and {TotalPeriods}. "
                        + $"Look for a mistyped date or step, or sum by a longer --period."
                )
            );
        }
    }
}
