namespace QcdMdp.Logs;

/// <summary>The sizes past which a log is refused, so that a wrong file ends in a message and not in exhausted memory.</summary>
internal static class Limits
{
    public const int Columns = 16_384;
    public const int Keys = 1_000_000;

    /// <summary>Rows, or cells of a wide table, held in memory for sorting.</summary>
    public const int Entries = 50_000_000;

    /// <summary>Items times periods, gaps included.</summary>
    public const int SeriesCells = 200_000_000;

    public const int Periods = 10_000_000;

    public static LogException TooManyKeys(string file, long line) =>
        new(
            Invariant(
                $"{file} line {line}: there are more than {Keys} keys, which is the limit. Check that --key names the item and not the sale."
            )
        );

    public static LogException TooManyEntries(string file, long line) =>
        new(
            Invariant(
                $"{file} line {line}: there are more than {Entries} values to sort, which is the limit. Split the log by item."
            )
        );

    public static void CheckSpan(string file, string key, long periods, long cells)
    {
        if (periods > Periods || cells > SeriesCells)
        {
            throw new LogException(
                Invariant(
                    $"{file}: {MessageText.Quote(key)} spans {periods} periods, which makes {cells} in all. The limits are {Periods} and {SeriesCells}. "
                ) + "Look for a mistyped date or step, or sum by a longer --period."
            );
        }
    }
}
