using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Transitions;

/// <summary>Observations from a table whose columns are their fields.</summary>
/// <param name="row">The table's rows.</param>
/// <param name="map">Its columns.</param>
/// <param name="rowsByKey">Each key's rows so far, which stand in for steps where there is no column of them.</param>
/// <param name="drivers">The names that its drivers were asked for by.</param>
internal sealed class TableObservationCursor(
    RowReader row,
    ColumnMap map,
    Dictionary<string, long> rowsByKey,
    IReadOnlyList<string> drivers
) : ObservationCursor
{
    private readonly Column _state = map.TransitionFields[TransitionField.State];
    private readonly Column _action = map.TransitionFields[TransitionField.Action];
    private readonly Column _nextState = map.TransitionFields[TransitionField.NextState];
    private readonly Column? _step = map.TransitionFields.GetValueOrDefault(TransitionField.Step);
    private readonly Column? _reward = map.TransitionFields.GetValueOrDefault(TransitionField.Reward);
    private readonly Column? _onOrder = map.TransitionFields.GetValueOrDefault(TransitionField.OnOrder);
    private readonly Column? _ordered = map.TransitionFields.GetValueOrDefault(TransitionField.Ordered);
    private readonly Column? _demand = map.TransitionFields.GetValueOrDefault(TransitionField.Demand);
    private readonly Column? _fallback = map.TransitionFields.GetValueOrDefault(TransitionField.Fallback);
    private readonly Column? _waste = map.TransitionFields.GetValueOrDefault(TransitionField.Waste);
    private readonly Column? _reset = map.TransitionFields.GetValueOrDefault(TransitionField.Reset);

    public override long Line => row.Line;

    public override bool TryRead(out Observation observation)
    {
        while (row.MoveNext())
        {
            var key = row.ReadKey();
            observation = new Observation
            {
                Key = key,
                Step = _step is null ? CountRow(key) : ReadRequiredWhole(_step, ObservationRules.MaxStep),
                State = (int)ReadRequiredWhole(_state, int.MaxValue),
                Action = (int?)ReadWhole(_action),
                NextState = (int?)ReadWhole(_nextState),
                OnOrder = (int?)ReadWhole(_onOrder),
                Ordered = (int?)ReadWhole(_ordered),
                Demand = (int?)ReadWhole(_demand),
                Waste = (int?)ReadWhole(_waste),
                Closed = row.IsMarkedBy(map.Closed),
                InStock = !row.IsMarkedBy(map.OutOfStock),
                Fallback = ReadFallback(),
                Reward = ReadReward(),
                Time = ReadTime(),
                Reset = ReadReset(),
                Drivers = ReadDrivers(),
            };
            row.ReportProblem(ObservationRules.Refusal(in observation));
            if (row.Accept())
            {
                return true;
            }
        }

        observation = default;
        return false;
    }

    public override void Dispose() => row.Dispose();

    private long CountRow(string key)
    {
        var count = rowsByKey.GetValueOrDefault(key) + 1;
        rowsByKey[key] = count;
        return count;
    }

    private long? ReadWhole(Column? column, double limit = int.MaxValue)
    {
        var number = row.ReadNumber(column, limit);
        if (column is null || double.IsNaN(number))
        {
            return null;
        }

        if (!double.IsInteger(number))
        {
            row.ReportBadCell(column, expected: "a whole number");
        }

        return (long)number;
    }

    private long ReadRequiredWhole(Column column, double limit)
    {
        var number = ReadWhole(column, limit);
        if (number is null)
        {
            row.ReportBadCell(column, expected: "a whole number");
        }

        return number ?? 0;
    }

    private Dictionary<string, double>? ReadDrivers()
    {
        if (map.Drivers.Count == 0)
        {
            return null;
        }

        var said = drivers.Zip(row.ReadDrivers()).Where(driver => !double.IsNaN(driver.Second));
        return said.DistinctBy(driver => driver.First).ToDictionary();
    }

    // Logs also have other things by this name, which are passed over.
    private int? ReadFallback() =>
        _fallback is not null
        && NumberText.Read(row[_fallback]) is >= 0 and <= int.MaxValue and var action
        && double.IsInteger(action)
            ? (int)action
            : null;

    private double? ReadReward()
    {
        var reward = row.ReadNumber(_reward, limit: double.MaxValue);
        return double.IsNaN(reward) ? null : reward;
    }

    private DateTimeOffset? ReadTime()
    {
        var isBlank = map.Time is SingleTimeColumn single && row[single.Column].IsEmpty;
        if (map.Time is null || isBlank)
        {
            return null;
        }

        var time = row.ReadTime(map.Time);
        var ticks = (time.Ordinal * TimeSpan.TicksPerDay) + (time.Seconds * TimeSpan.TicksPerSecond);
        return new DateTimeOffset(ticks, TimeSpan.Zero);
    }

    private bool ReadReset()
    {
        if (_reset is null)
        {
            return false;
        }

        var cell = row[_reset];
        if (bool.TryParse(cell, out var reset))
        {
            return reset;
        }

        if (cell is not ("" or "0" or "1"))
        {
            row.ReportBadCell(_reset, expected: "true, false or blank");
        }

        return cell is "1";
    }
}
