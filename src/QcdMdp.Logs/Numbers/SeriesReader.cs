using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Numbers;

/// <summary>Reads the rows of a table of plain numbers.</summary>
internal sealed class SeriesReader(Table table, SeriesColumns columns, SeriesOptions options)
{
    private const int MostWarnings = 10;

    private readonly OrderedDictionary<string, List<NumberPoint>> _series = [];
    private readonly List<string> _warnings = [];
    private readonly CellParser _parser = new(
        new LogOptions { DecimalComma = options.DecimalComma, DateOrder = options.DateOrder },
        dateCells: columns.Time?.Cells ?? [],
        numberCells: columns.Values.SelectMany(column => column.Cells),
        suggestsDecimalComma: () => table.Delimiter == ';',
        describe: (_, _) => { }
    );
    private readonly Column[] _amounts = [.. columns.Values.Where(column => column.HasCurrency)];
    private long _unread;
    private long _values;

    public IReadOnlyList<string> Warnings =>
        _unread > MostWarnings
            ? [.. _warnings, Invariant($"And {_unread - MostWarnings:N0} more like those.")]
            : _warnings;

    public List<NumberSeries> ReadAll()
    {
        using var row = table.OpenAtHeader();
        var hasNoHeader = columns
            .Values.Append(columns.Time)
            .OfType<Column>()
            .All(column => NumberText.IsNumber(column.Header) || DateText.IsDate(column.Header));
        if (hasNoHeader)
        {
            Read(row);
        }

        while (row.MoveNext())
        {
            Read(row);
        }

        return [.. _series.Select(series => new NumberSeries(series.Key, InOrder(series.Value)))];
    }

    private NumberPoint[] InOrder(List<NumberPoint> points) =>
        columns.Time is { IsDate: false }
            ? [.. points.OrderBy(point => point.Step)]
            : [.. points.OrderBy(point => point.Time).Select((point, place) => point with { Step = place + 1 })];

    private void Read(RowCursor row)
    {
        if (row.Problem is { } problem)
        {
            Warn(row, problem);
        }
        else if (row.FirstFilledColumn() is not null && ReadTime(row) is { } point)
        {
            foreach (var column in columns.Values)
            {
                PointsOf(row, column).Add(point with { Value = ReadValue(row, column) });
            }
        }
    }

    private List<NumberPoint> PointsOf(RowCursor row, Column column)
    {
        if (++_values > Limits.Periods)
        {
            throw new LogException(
                Invariant(
                    $"{table.Name} line {row.Line}: it has more than {Limits.Periods:N0} values. Export a shorter "
                        + $"time, or choose columns with --value."
                )
            );
        }

        string[] parts =
        [
            .. columns.Keys.Select(key => row[key.Index].ToString()),
            .. columns.Values.Length > 1 ? [column.ToString()] : (string[])[],
        ];
        var key = parts.Length == 0 ? ObservationRules.DefaultKey : string.Join('/', parts);
        _series.TryAdd(key, [], out var place);
        return _series.GetAt(place).Value;
    }

    private NumberPoint? ReadTime(RowCursor row)
    {
        if (columns.Time is not { } column)
        {
            return default(NumberPoint);
        }

        var cell = row[column.Index];
        if (column.IsDate && _parser.ReadDate(cell, table.Name, row.Line) is { IsDate: true } date)
        {
            var day = DateOnly.FromDayNumber(date.Ordinal).ToDateTime(TimeOnly.MinValue);
            return new NumberPoint(Step: 0, day.AddSeconds(date.Seconds), Value: 0);
        }

        if (!column.IsDate && _parser.ReadNumber(cell, table.Name, row.Line, table.Delimiter) is { } step)
        {
            return new NumberPoint(step, Time: null, Value: 0);
        }

        Warn(
            row,
            $"{column} is {MessageText.Quote(cell.ToString())}, which is no {(column.IsDate ? "date" : "number")}. "
                + $"The row is left out."
        );
        return null;
    }

    private double ReadValue(RowCursor row, Column column)
    {
        var cell = _amounts.Contains(column) ? Column.WithoutCurrency(row[column.Index].ToString()) : row[column.Index];
        var value = _parser.ReadNumber(cell, table.Name, row.Line, table.Delimiter);
        if (value is null && !NumberText.IsBlank(cell))
        {
            Warn(row, $"{column} is {MessageText.Quote(cell.ToString())}, which is no number. It counts as a gap.");
        }

        return value ?? double.NaN;
    }

    private void Warn(RowCursor row, string problem)
    {
        if (++_unread <= MostWarnings)
        {
            _warnings.Add(Invariant($"{table.Name} line {row.Line}: {problem}"));
        }
    }
}
