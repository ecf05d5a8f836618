using System.Text;
using Sylvan.Data.Csv;

namespace QcdMdp.Logs.Forms;

/// <summary>The rows of a CSV or TSV file.</summary>
internal sealed class TextRows : Rows
{
    private readonly string _name;
    private readonly StreamReader _reader;
    private readonly DelimitedText _text;

    public TextRows(Source source, Encoding encoding, Action<double>? progress)
    {
        var start = new char[1 << 16];
        using (var first = new StreamReader(source.Open(), encoding))
        {
            start = start[..first.ReadBlock(start)];
        }
        _name = source.Name;
        _reader = new StreamReader(source.Open(progress), encoding, true, 1 << 16);
        try
        {
            _text = new DelimitedText(_reader, new string(start));
        }
        catch (Exception e) when (e is CsvRecordTooLargeException or CsvFormatException or CsvConfigurationException)
        {
            _reader.Dispose();
            throw Unreadable(1, e);
        }
    }

    public char Delimiter => _text.Delimiter;

    public override long Line => _text.Line;

    public override int Count => _text.Count;

    // Fixed-width exports pad with NUL, and DOS ends a file with Ctrl-Z.
    public override ReadOnlySpan<char> this[int column] =>
        _text[column] is var cell && cell is [.., '\0' or '\u001A'] or ['\uFEFF', ..]
            ? cell.Trim("\0\u001A\uFEFF ")
            : cell;

    public override bool Next()
    {
        try
        {
            if (!_text.Next())
            {
                return false;
            }
        }
        catch (Exception e) when (e is CsvRecordTooLargeException or CsvFormatException)
        {
            throw Unreadable(Line, e);
        }

        return !_text.RunsOn
            ? true
            : throw new LogException(
                Invariant(
                    $"{_name} line {Line} opens a quote that is never closed, and so takes in the lines after it. Close or remove the quote."
                )
            );
    }

    public override void Dispose()
    {
        _text.Dispose();
        _reader.Dispose();
    }

    private LogException Unreadable(long line, Exception e) =>
        new(
            e is CsvRecordTooLargeException
                ? Invariant(
                    $"{_name} line {line} is longer than {DelimitedText.MaxLineLength} characters, which is the limit. Look for a quote that is never closed."
                )
                : Invariant($"{_name} line {line} is not CSV: {e.Message} Export it again."),
            e
        );
}
