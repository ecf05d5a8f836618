using Sylvan.Data.Csv;

namespace QcdMdp.Files;

/// <summary>What the tables that a scenario names have in common.</summary>
internal static class SmallTable
{
    /// <summary>Room for millions of rows, while a wrong file is refused before it fills the memory.</summary>
    private const int MaxMegabytes = 256;

    /// <summary>How much of the text the delimiter is guessed from.</summary>
    private const int SampleLength = 1 << 15;

    /// <summary>Ctrl-Z, with which some old programs end a text file.</summary>
    private const char EndOfFileMark = '\u001A';

    public static IReadOnlyList<string> KeyHeadings { get; } = ["key", "item", "sku", "product"];

    public static IReadOnlyList<string> IgnoredHeadings { get; } = ["name", "description", "notes"];

    public static string ReadText(string path) => TextFile.ReadAll(path, MaxMegabytes).TrimEnd(EndOfFileMark);

    /// <summary>The rows that are not blank.</summary>
    public static IEnumerable<TableRow> Rows(string text, string name, Problems problems)
    {
        DelimitedText? rows = null;
        bool Next()
        {
            try
            {
                rows ??= new DelimitedText(new StringReader(text), text[..Math.Min(text.Length, SampleLength)]);
                return rows.Next();
            }
            catch (CsvRecordTooLargeException)
            {
                problems.Add(
                    name,
                    $"has a row longer than {DelimitedText.MaxLineLength} characters, which is the limit. "
                        + $"Look for a quote that is never closed."
                );
                return false;
            }
        }

        try
        {
            while (Next())
            {
                string[] cells = [.. Enumerable.Range(0, rows!.Count).Select(column => rows[column].ToString())];
                if (cells.Any(cell => cell.Length > 0))
                {
                    yield return new TableRow(cells, Invariant($"{name} line {rows.Line}"), rows.Delimiter);
                }
            }
        }
        finally
        {
            rows?.Dispose();
        }
    }
}
