using System.Globalization;
using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Recognition;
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
        dateCells: columns.Time.SelectMany(column => column.Cells),
        numberCells: columns.Values.SelectMany(column => column.Cells),
        suggestsDecimalComma: () => table.Delimiter == ';' && table.Header.Length > 1,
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
            .Values.Concat(columns.Time)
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
        columns.Steps is not null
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
        if (columns.Time is [])
        {
            return default(NumberPoint);
        }

        var cell = row[columns.Time[0].Index];
        if (columns.Dates is { } dates && (Instant(cell) ?? ReadDate(dates, row)) is { } time)
        {
            return new NumberPoint(Step: 0, time, Value: 0);
        }

        if (columns.Steps is not null && ReadNumber(cell, row) is { } step)
        {
            return new NumberPoint(step, Time: null, Value: 0);
        }

        var wanted = columns.Steps is null ? "date" : "number";
        Warn(
            row,
            $"{columns.Time[0]} is {MessageText.Quote(cell.ToString())}, which is no {wanted}. The row is left out."
        );
        return null;
    }

    // Sales are taken by the shop's own clock, to the second. A metric's order needs the offset and the fraction too.
    private DateTime? Instant(ReadOnlySpan<char> cell) =>
        columns.Time is [_]
        && cell is [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', ..]
        && DateTime.TryParse(cell, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var instant)
            ? instant
            : null;

    private DateTime? ReadDate(TimeColumns dates, RowCursor row) =>
        dates.Read(row, _parser, table.Name) is { IsDate: true } date
            ? DateOnly.FromDayNumber(date.Ordinal).ToDateTime(TimeOnly.MinValue).AddSeconds(date.Seconds)
            : null;

    // One column has no delimiter to go by. With no comma in it, its points are decimal.
    private double? ReadNumber(ReadOnlySpan<char> cell, RowCursor row) =>
        _parser.ReadNumber(
            cell,
            table.Name,
            row.Line,
            table.Header.Length == 1 && !cell.Contains(',') ? ',' : table.Delimiter
        );

    private double ReadValue(RowCursor row, Column column)
    {
        var cell = _amounts.Contains(column) ? Column.WithoutCurrency(row[column.Index].ToString()) : row[column.Index];
        var value = ReadNumber(cell, row);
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
