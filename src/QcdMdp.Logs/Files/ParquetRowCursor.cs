using System.Reflection;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace QcdMdp.Logs.Files;

/// <summary>The rows of a Parquet file, under a header of its columns' names. Columns of lists are left out.</summary>
internal sealed class ParquetRowCursor : RowCursor
{
    private const string Format = "Parquet";

    private static readonly MethodInfo CellsOfType = typeof(ParquetRowCursor).GetMethod(
        nameof(CellsOf),
        BindingFlags.NonPublic | BindingFlags.Static
    )!;

    private readonly LogFile _file;
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private readonly Action<double>? _progress;

    // By column: from a row of the present group to its cell, and the present row's cell once it has been asked for.
    private Func<int, string>[] _columns;
    private readonly string?[] _cells;
    private int _groupsRead;
    private long _rowsInGroup = 1;
    private int _row = -1;
    private long _line;

    public ParquetRowCursor(LogFile file, Action<double>? progress)
    {
        (_file, _progress) = (file, progress);
        _reader = Workbooks.Guard(
            file,
            () => ParquetReader.CreateAsync(Workbooks.Bytes(file)).GetAwaiter().GetResult(),
            Format
        );
        _fields = [.. _reader.Schema.GetDataFields().Where(field => field.MaxRepetitionLevel == 0)];
        _cells = new string?[_fields.Length];

        // The header is a group of one row.
        _columns = [.. _fields.Select(Func<int, string> (field) => _ => field.Name)];
    }

    public override long Line => _line;

    public override int CellCount => _cells.Length;

    public override ReadOnlySpan<char> this[int column] =>
        column < _cells.Length ? (_cells[column] ??= _columns[column](_row)).AsSpan().Trim() : default;

    public override bool MoveNext()
    {
        _file.ThrowIfCancelled();
        Array.Clear(_cells);
        _line++;
        for (_row++; _row >= _rowsInGroup; _row = 0)
        {
            if (_groupsRead == _reader.RowGroupCount)
            {
                return false;
            }

            _columns = Workbooks.Guard(_file, ReadGroup, Format);
            _progress?.Invoke((double)_groupsRead / _reader.RowGroupCount);
        }

        return true;
    }

    public override void Dispose() => _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    // Only the cells that are not null are stored. A level of definition below the greatest marks the others.
    private static Func<int, string> CellsOf<T>(RawColumnData<T> column, DataField field, int rows)
        where T : struct
    {
        var values = new T?[rows];
        for (int row = 0, stored = 0; row < rows; row++)
        {
            var isNull = field.MaxDefinitionLevel > 0 && column.DefinitionLevels[row] < field.MaxDefinitionLevel;
            values[row] = isNull ? null : column.Values[stored++];
        }

        return row => TypedCell.AsText(values[row]);
    }

    private Func<int, string>[] ReadGroup()
    {
        using var group = _reader.OpenRowGroupReader(_groupsRead++);
        _rowsInGroup =
            group.RowCount <= Limits.Entries ? group.RowCount : throw Limits.TooManyEntries(_file.Name, _line);
        return
        [
            .. _fields.Select(field =>
            {
                using var column = group.ReadRawColumnDataBaseAsync(field).AsTask().GetAwaiter().GetResult();
                return (Func<int, string>)
                    CellsOfType.MakeGenericMethod(field.ClrType).Invoke(null, [column, field, (int)_rowsInGroup])!;
            }),
        ];
    }
}
