using Sylvan.Data.Csv;

namespace QcdMdp.Shared;

/// <summary>The rows of a CSV or TSV file with their line numbers. The delimiter is found from the first lines.</summary>
internal sealed class DelimitedText : IDisposable
{
    public const int MaxLineLength = 1 << 20;

    private static readonly char[] Delimiters = [',', ';', '\t', '|'];

    private readonly CsvDataReader _csv;
    private long _nextLine = 1;

    /// <param name="reader">The whole text.</param>
    /// <param name="start">Its first lines.</param>
    public DelimitedText(TextReader reader, string start)
    {
        Delimiter = Sniff(start);
        _csv = Open(reader, Delimiter);
    }

    public char Delimiter { get; }

    public long Line { get; private set; }

    /// <summary>True if the row opens a quote and never closes it, so that it has taken in the lines after it.</summary>
    public bool RunsOn { get; private set; }

    public int Count => _csv.RowFieldCount;

    /// <summary>A cell without the spaces around it. Empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int column] =>
        column < _csv.RowFieldCount ? _csv.GetFieldSpan(column).Trim() : default;

    /// <summary>A header as it is matched: lower case, letters and digits only.</summary>
    public static string Normalise(string header) =>
        string.Concat(header.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <exception cref="CsvRecordTooLargeException">A row is longer than <see cref="MaxLineLength"/>.</exception>
    public bool Next()
    {
        Line = _nextLine;
        if (!_csv.Read())
        {
            return false;
        }
        var raw = _csv.GetRawRecordSpan();
        _nextLine += Math.Max(1, raw.Count('\n') + raw.Count('\r') - raw.Count("\r\n"));
        RunsOn = raw.TrimEnd("\r\n").ContainsAny('\r', '\n') && raw.Count('"') % 2 == 1;
        return true;
    }

    public void Dispose() => _csv.Dispose();

    // The reader's own comment mark is #, with which order numbers and item names also start.
    private static CsvDataReader Open(TextReader reader, char delimiter) =>
        CsvDataReader.Create(
            reader,
            new CsvDataReaderOptions
            {
                HasHeaders = false,
                Delimiter = delimiter,
                Comment = '\uFFFF',
                CsvStyle = CsvStyle.Lax,
                BufferSize = 1 << 16,
                MaxBufferSize = MaxLineLength,
            }
        );

    // The delimiter that cuts the most lines into the same number of cells. Decimal commas cut the header differently from the rows.
    private static char Sniff(string start) =>
        start is ['s', 'e', 'p', '=', var declared, '\r' or '\n', ..]
            ? declared
            : Delimiters.MaxBy(delimiter =>
            {
                using var csv = Open(new StringReader(start), delimiter);
                var widths = new List<int>();
                while (widths.Count < 50 && csv.Read())
                {
                    widths.Add(csv.RowFieldCount);
                }
                var common = widths.Where(width => width > 1).GroupBy(width => width).MaxBy(group => group.Count());
                return (common?.Count() ?? 0, delimiter == ',' ? 0 : 1);
            });
}
