using System.Text;
using Sylvan.Data.Csv;

namespace QcdMdp.Logs.Files;

/// <summary>The rows of a CSV or TSV file.</summary>
internal sealed class DelimitedRowCursor : RowCursor
{
    /// <summary>A rule of thumb: enough characters to find the delimiter, even in a wide table.</summary>
    private const int PreviewLength = 64 * 1024;
    private const int BufferSize = 64 * 1024;

    // More than the columns in use come to, unless the table is wide. There, a cell is asked for only once.
    private const int KeptCharacters = 4096;
    private const int KeptColumns = 256;

    private readonly string _fileName;
    private readonly StreamReader _reader;
    private readonly DelimitedText _text;

    // A cell is asked for several times, and the parser would unquote and trim it each time. So it is kept here.
    private readonly char[] _cells = new char[KeptCharacters];
    private readonly (long Line, int Start, int Length)[] _places = new (long, int, int)[KeptColumns];
    private int _kept;

    public DelimitedRowCursor(LogFile file, Encoding encoding, Action<double>? progress)
    {
        var preview = ReadPreview(file, encoding);
        _fileName = file.Name;
        _reader = new StreamReader(file.Open(progress), encoding, detectEncodingFromByteOrderMarks: true, BufferSize);
        try
        {
            _text = new DelimitedText(_reader, preview);
        }
        catch (Exception error)
            when (error is CsvRecordTooLargeException or CsvFormatException or CsvConfigurationException)
        {
            _reader.Dispose();
            throw Unreadable(line: 1, error);
        }
    }

    public char Delimiter => _text.Delimiter;

    public override long Line => _text.Line;

    public override int CellCount => _text.Count;

    public override ReadOnlySpan<char> this[int column] =>
        column < _places.Length && _places[column] is var place && place.Line == _text.Line
            ? _cells.AsSpan(place.Start, place.Length)
            : Fetch(column);

    public override bool MoveNext()
    {
        _kept = 0;
        try
        {
            if (!_text.Next())
            {
                return false;
            }
        }
        catch (Exception error) when (error is CsvRecordTooLargeException or CsvFormatException)
        {
            throw Unreadable(Line, error);
        }

        if (_text.RunsOn)
        {
            throw new LogException(
                Invariant(
                    $"{_fileName} line {Line} opens a quote that is never closed, and so takes in the lines after it. "
                        + $"Close or remove the quote."
                )
            );
        }

        return true;
    }

    public override void Dispose()
    {
        _text.Dispose();
        _reader.Dispose();
    }

    private static string ReadPreview(LogFile file, Encoding encoding)
    {
        using var reader = new StreamReader(file.Open(), encoding);
        var preview = new char[PreviewLength];
        var length = reader.ReadBlock(preview);
        return new string(preview, 0, length);
    }

    private ReadOnlySpan<char> Fetch(int column)
    {
        // Fixed-width exports pad with NUL, DOS ends a file with Ctrl-Z, and joined files keep byte-order marks.
        var cell = _text[column];
        if (cell is [.., '\0' or '\u001A'] or ['\uFEFF', ..])
        {
            cell = cell.Trim("\0\u001A\uFEFF ");
        }

        if (column < KeptColumns && cell.TryCopyTo(_cells.AsSpan(_kept)))
        {
            _places[column] = (_text.Line, _kept, cell.Length);
            _kept += cell.Length;
        }

        return cell;
    }

    private LogException Unreadable(long line, Exception error)
    {
        var problem =
            error is CsvRecordTooLargeException
                ? Invariant(
                    $"is longer than {DelimitedText.MaxLineLength} characters, which is the limit. "
                        + $"Look for a quote that is never closed."
                )
                : $"is not CSV: {error.Message} Export it again.";
        return new LogException(Invariant($"{_fileName} line {line} {problem}"), error);
    }
}
