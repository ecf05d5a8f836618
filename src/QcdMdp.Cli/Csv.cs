using System.Buffers;

namespace QcdMdp.Cli;

/// <summary>Cells that a spreadsheet reads as text.</summary>
internal static class Csv
{
    /// <summary>Semicolons and tabs are among these for the locales that split on them.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Text that could start a formula gets an apostrophe first.</summary>
    public static string Text(string value)
    {
        var cell = CouldStartFormula(value) ? "'" + value : value;
        if (!cell.AsSpan().ContainsAny(NeedQuotes))
        {
            return cell;
        }

        return $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    private static bool CouldStartFormula(string value) =>
        value is ['\t' or '\r', ..]
        || value.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];
}
