using Sylvan.Data.Csv;

namespace QcdMdp.Shared;

/// <summary>The rows of a CSV or TSV file with their line numbers. The first lines show the delimiter.</summary>
internal sealed class DelimitedText : IDisposable
{
    /// <summary>
    /// The most characters in a row. It stops an unclosed quote from taking a whole file into memory.
    /// </summary>
    public const int MaxLineLength = 1024 * 1024;

    /// <summary>The characters in the reader's buffer, which grows only for a longer row.</summary>
    private const int InitialBufferSize = 64 * 1024;

    /// <summary>A rule of thumb: enough rows for the data to outvote any titles above it.</summary>
    private const int RowsToDetectDelimiter = 50;

    /// <summary>A non-character. The reader's own comment mark is #, with which order numbers also start.</summary>
    private const char NoCommentMark = '\uFFFF';

    /// <summary>The first wins a tie. The comma is last, because it also turns up inside numbers and names.</summary>
    private static readonly char[] Delimiters = [';', '\t', '|', ','];

    private readonly CsvDataReader _csv;
    private long _nextLine = 1;

    /// <param name="reader">The whole text.</param>
    /// <param name="start">Its first lines.</param>
    public DelimitedText(TextReader reader, string start)
    {
        Delimiter = DetectDelimiter(start);
        _csv = Open(reader, Delimiter);
    }

    public char Delimiter { get; }

    /// <summary>The line on which the present row starts, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>True if the row opens a quote and never closes it, so that it takes in the lines after it.</summary>
    public bool RunsOn { get; private set; }

    /// <summary>The cells in the present row.</summary>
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

        var record = _csv.GetRawRecordSpan();
        if (record.IndexOfAny('\r', '\n') is var end && (end < 0 || record[end..] is "\n" or "\r\n"))
        {
            (_nextLine, RunsOn) = (Line + 1, false);
            return true;
        }

        // A quoted cell may hold line breaks, so rows and lines are not the same.
        var lineBreaks = record.Count('\n') + record.Count('\r') - record.Count("\r\n");
        _nextLine += Math.Max(1, lineBreaks);

        var spansLines = record.TrimEnd("\r\n").ContainsAny('\r', '\n');
        RunsOn = spansLines && int.IsOddInteger(record.Count('"'));
        return true;
    }

    public void Dispose() => _csv.Dispose();

    private static CsvDataReader Open(TextReader reader, char delimiter)
    {
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,
            Comment = NoCommentMark,
            CsvStyle = CsvStyle.Lax,
            BufferSize = InitialBufferSize,
            MaxBufferSize = MaxLineLength,
        };
        return CsvDataReader.Create(reader, options);
    }

    private static char DetectDelimiter(string start)
    {
        // Excel's convention: a first line such as "sep=;".
        if (start is ['s', 'e', 'p', '=', var declared, '\r' or '\n', ..])
        {
            return declared;
        }

        // Decimal commas lose here, because they cut the header differently from the rows.
        return Delimiters.MaxBy(delimiter => CountRowsOfCommonestWidth(start, delimiter));
    }

    /// <summary>How many rows the delimiter cuts into the same number of cells, that number being over one.</summary>
    private static int CountRowsOfCommonestWidth(string start, char delimiter)
    {
        using var csv = Open(new StringReader(start), delimiter);
        var widths = new List<int>();
        while (widths.Count < RowsToDetectDelimiter && csv.Read())
        {
            widths.Add(csv.RowFieldCount);
        }

        var rowsByWidth = widths.Where(width => width > 1).CountBy(width => width);
        return rowsByWidth.Select(rows => rows.Value).DefaultIfEmpty().Max();
    }
}
