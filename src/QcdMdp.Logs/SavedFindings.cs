namespace QcdMdp.Logs;

/// <summary>What was found in a file when its profile was saved. The next file may be too short to show it.</summary>
/// <param name="Profile">The profile's path.</param>
/// <param name="Used">
/// The headers of the columns that were in use, apart from the periods or items of a wide table.
/// </param>
/// <param name="Unused">The other headers.</param>
internal sealed record SavedFindings(string Profile, string[] Used, string[] Unused)
{
    public string[]? Key { get; init; }

    public string[]? Time { get; init; }

    public string? Demand { get; init; }

    public DateOrder? DateOrder { get; init; }

    public bool? DecimalComma { get; init; }

    /// <summary>For each column that chooses the rows, the values that were seen. Another needs a new answer.</summary>
    public IReadOnlyDictionary<string, string[]> Values { get; init; } = new Dictionary<string, string[]>();

    /// <summary>Refuses a table that lacks a column which was in use.</summary>
    public void Require(string table, IEnumerable<string> headers)
    {
        if (Lacking(Used, headers) is [_, ..] lost)
        {
            throw new LogException(
                $"{table}: the columns have changed since {Profile} was saved. It has no "
                    + $"{List(lost)}{Gained(headers, ", and it has gained ")}. "
                    + "Leave out --profile, and save the reading anew with --save-profile."
            );
        }
    }

    /// <summary>A note of the columns that have come or gone. Null if none has.</summary>
    public string? DescribeChange(string table, IReadOnlyList<string> headers)
    {
        var lost = Lacking(Unused, headers) is [_, ..] unused ? $" Gone: {List(unused)}." : "";
        var gained = Gained(headers, " New: ") is [_, ..] added ? $"{added}." : "";
        return (lost + gained) is not ""
            ? $"{table}: the columns have changed since {Profile} was saved.{gained}{lost} Check that the reading "
                + $"still holds."
            : null;
    }

    private static List<string> Lacking(IEnumerable<string> wanted, IEnumerable<string> present) =>
        [
            .. wanted
                .Where(header => header.Length > 0)
                .ExceptBy(present.Select(DelimitedText.Normalise), DelimitedText.Normalise),
        ];

    private static string List(List<string> headers) => Tables.Column.QuoteAll(headers);

    private string Gained(IEnumerable<string> headers, string lead) =>
        Lacking(headers, [.. Used, .. Unused]) is [_, ..] gained ? lead + List(gained) : "";
}
