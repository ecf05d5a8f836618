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
