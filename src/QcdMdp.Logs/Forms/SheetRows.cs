using System.Globalization;
using ExcelDataReader;
using QcdMdp.Logs.Cells;

namespace QcdMdp.Logs.Forms;

/// <summary>The rows of one worksheet. Dates and numbers become text that has only one reading.</summary>
internal sealed class SheetRows : Rows
{
    private readonly Source _source;
    private readonly IExcelDataReader _book;
    private readonly Action<double>? _progress;
    private string?[] _cells = [];
    private long _line;

    public SheetRows(Source source, int sheet, Action<double>? progress)
    {
        _source = source;
        _progress = progress;
        var bytes = new MemoryStream();
        using (var stream = source.Open())
        {
            Guard(() =>
            {
                stream.CopyTo(bytes);
                return bytes.Position = 0;
            });
        }
        _book = Guard(() =>
            ExcelReaderFactory.CreateReader(
                bytes,
                new ExcelReaderConfiguration { FallbackEncoding = Encodings.Windows1252 }
            )
        );
        for (var i = 0; i < sheet; i++)
        {
            Guard(_book.NextResult);
        }
    }

    public override long Line => _line;

    public override int Count => _cells.Length;

    public override ReadOnlySpan<char> this[int column] =>
        column < Count ? (_cells[column] ??= Text(column)).AsSpan().Trim() : default;

    public static List<(string Name, bool Visible)> Sheets(Source source)
    {
        // The library's settings ask for Windows-1252 as they are made, so the code pages must be registered first.
        _ = Encodings.Windows1252;
        using var rows = new SheetRows(source, 0, null);
        var sheets = new List<(string, bool)>();
        do
        {
            sheets.Add((rows._book.Name, rows._book.VisibleState is null or "visible"));
        } while (rows.Guard(rows._book.NextResult));
        return sheets;
    }

    public override bool Next()
    {
        _source.ThrowIfCancelled();
        if (!Guard(_book.Read))
        {
            return false;
        }
        _cells = new string?[_book.FieldCount];
        _line++;
        _progress?.Invoke(Math.Min(1, _line / Math.Max(1.0, _book.RowCount)));
        return true;
    }

    public override void Dispose() => _book.Dispose();

    private string Text(int column) =>
        _book.GetValue(column) switch
        {
            null => "",
            DateTime { Year: < 1900 } clock => clock.ToString("HH:mm:ss", CultureInfo.InvariantCulture),
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
                CultureInfo.InvariantCulture
            ),
            double number => NumberText.Unambiguous(number.ToString(CultureInfo.InvariantCulture)),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };

    // A damaged workbook fails in the zip, XML or spreadsheet layer, each with exceptions of its own.
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is not (LogException or OperationCanceledException))
        {
            throw new LogException(
                $"{_source.Name} cannot be read as a workbook: {MessageText.OneLine(e.Message, 200)} Unzip it if it is an archive, or save it again as xlsx or CSV.",
                e
            );
        }
    }
}
