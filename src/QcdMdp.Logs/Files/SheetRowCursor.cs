using ExcelDataReader;

namespace QcdMdp.Logs.Files;

/// <summary>The rows of one of Excel's worksheets. Dates and numbers become text that has only one reading.</summary>
internal sealed class SheetRowCursor : RowCursor
{
    private readonly LogFile _file;
    private readonly IExcelDataReader _workbook;
    private readonly Action<double>? _progress;

    // Each is turned into text when it is first asked for.
    private string?[] _cells = [];
    private long _line;

    public SheetRowCursor(LogFile file, int sheetIndex, Action<double>? progress)
    {
        _file = file;
        _progress = progress;

        _workbook = Guard(() => OpenWorkbook(file));
        for (var i = 0; i < sheetIndex; i++)
        {
            MoveToNextSheet();
        }
    }

    public override long Line => _line;

    public override int CellCount => _cells.Length;

    public override ReadOnlySpan<char> this[int column]
    {
        get
        {
            if (column >= CellCount)
            {
                return default;
            }

            _cells[column] ??= TypedCell.AsText(_workbook.GetValue(column));
            return _cells[column].AsSpan().Trim();
        }
    }

    public static List<Sheet> ListSheets(LogFile file)
    {
        using var cursor = new SheetRowCursor(file, sheetIndex: 0, progress: null);
        var sheets = new List<Sheet>();
        do
        {
            var isVisible = cursor._workbook.VisibleState is null or "visible";
            sheets.Add(new Sheet(sheets.Count, cursor._workbook.Name, isVisible));
        } while (cursor.MoveToNextSheet());

        return sheets;
    }

    public override bool MoveNext()
    {
        _file.ThrowIfCancelled();
        if (!Guard(_workbook.Read))
        {
            return false;
        }

        _cells = new string?[_workbook.FieldCount];
        _line++;
        _progress?.Invoke(Math.Min(1, _line / Math.Max(1.0, _workbook.RowCount)));
        return true;
    }

    public override void Dispose() => _workbook.Dispose();

    private static IExcelDataReader OpenWorkbook(LogFile file)
    {
        var bytes = Workbooks.Bytes(file);
        ExcelDialects.MakeUsual(bytes);

        // Its settings ask for Windows-1252 as they are made, so this must come first: it registers the code pages.
        var fallback = Encodings.Windows1252;
        return ExcelReaderFactory.CreateReader(bytes, new ExcelReaderConfiguration { FallbackEncoding = fallback });
    }

    private bool MoveToNextSheet() => Guard(_workbook.NextResult);

    private T Guard<T>(Func<T> read) => Workbooks.Guard(_file, read);
}
