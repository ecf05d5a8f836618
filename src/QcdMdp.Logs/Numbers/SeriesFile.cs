using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Numbers;

/// <summary>A file of plain numbers over time, such as a metric's export.</summary>
/// <param name="Series">Its series, in the order of their first rows.</param>
/// <param name="Notes">How it was read.</param>
/// <param name="Warnings">The cells and rows that could not be read.</param>
public sealed record SeriesFile(
    IReadOnlyList<NumberSeries> Series,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>Reads a whole file, of up to 10 million values.</summary>
    /// <param name="path">A file of any format that a log may have, or <c>-</c> for standard input.</param>
    /// <param name="options">Overrides for what is recognised.</param>
    /// <exception cref="LogException">The file is missing, damaged, ambiguous or too long.</exception>
    public static SeriesFile Read(string path, SeriesOptions? options = null)
    {
        options ??= new();
        var notes = new List<string>();
        return FileTables.ReadOne(path, "a table of numbers", options.Encoding, notes, tables =>
        {
            var table = tables.Find(table => table.Sample.Count > 0)
                ?? throw new LogException($"{path} has no rows of numbers. Export it again.");
            var columns = new SeriesColumns(table, options);
            var reader = new SeriesReader(table, columns, options);
            return new SeriesFile(reader.ReadAll(), [.. notes, columns.Describe()], reader.Warnings);
        });
    }
}
