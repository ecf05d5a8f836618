using System.Buffers;

namespace QcdMdp.Cli;

/// <summary>Cells that a spreadsheet reads as text.</summary>
internal static class Csv
{
    private static readonly SearchValues<char> Quoted = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Text that could start a formula gets an apostrophe first. Semicolons and tabs are quoted too, for locales that split on them.</summary>
    public static string Text(string value)
    {
        if (
            value.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
            || value is ['\t' or '\r', ..]
        )
        {
            value = "'" + value;
        }
        return value.AsSpan().ContainsAny(Quoted)
            ? $"\"{value.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : value;
    }
}
