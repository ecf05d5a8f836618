using QcdMdp.Logs.Columns;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Transitions;

/// <summary>Observations from a table whose columns are their fields.</summary>
/// <param name="rows">The table's rows.</param>
/// <param name="shape">Its columns.</param>
/// <param name="counted">Each key's rows so far, which stand in for steps where there is no column of them.</param>
internal sealed class TableCursor(RowReader rows, Shape shape, Dictionary<string, long> counted) : Cursor
{
    private readonly Column _state = shape.Fields["state"];
    private readonly Column _action = shape.Fields["action"];
    private readonly Column _nextState = shape.Fields["nextState"];
    private readonly Column? _step = shape.Fields.GetValueOrDefault("step");
    private readonly Column? _reward = shape.Fields.GetValueOrDefault("reward");
    private readonly Column? _onOrder = shape.Fields.GetValueOrDefault("onOrder");
    private readonly Column? _demand = shape.Fields.GetValueOrDefault("demand");
    private readonly Column? _reset = shape.Fields.GetValueOrDefault("reset");

    public override long Line => rows.Row.Line;

    public override bool Next(out Observation observation)
    {
        while (rows.Next())
        {
            var key = rows.Key();
            observation = new Observation
            {
                Key = key,
                Step = _step is null
                    ? counted[key] = counted.GetValueOrDefault(key) + 1
                    : Required(_step, ObservationRules.MaxStep),
                State = (int)Required(_state, int.MaxValue),
                Action = (int?)Whole(_action),
                NextState = (int?)Whole(_nextState),
                OnOrder = (int?)Whole(_onOrder),
                Demand = (int?)Whole(_demand),
                Reward = rows.Number(_reward, double.MaxValue) is var reward && double.IsNaN(reward) ? null : reward,
                Time = Time(),
                Reset = Reset(),
            };
            rows.Problem ??= ObservationRules.Refusal(in observation);
            if (rows.Accept())
            {
                return true;
            }
        }

        observation = default;
        return false;
    }

    public override void Dispose() => rows.Dispose();

    private long? Whole(Column? column, double limit = int.MaxValue)
    {
        var number = rows.Number(column, limit);
        if (double.IsNaN(number))
        {
            return null;
        }
        if (!double.IsInteger(number))
        {
            rows.Wrong(column!, "a whole number");
        }
        return (long)number;
    }

    private long Required(Column column, double limit)
    {
        var number = Whole(column, limit);
        if (number is null)
        {
            rows.Wrong(column, "a whole number");
        }
        return number ?? 0;
    }

    private DateTimeOffset? Time()
    {
        if (shape.Time is null || (shape.Time.Whole is { } whole && rows.Row[whole.Index].IsEmpty))
        {
            return null;
        }
        var stamp = rows.Time();
        return new DateTimeOffset(
            (stamp.At * TimeSpan.TicksPerDay) + (stamp.Seconds * TimeSpan.TicksPerSecond),
            TimeSpan.Zero
        );
    }

    private bool Reset()
    {
        var cell = _reset is null ? default : rows.Row[_reset.Index];
        if (bool.TryParse(cell, out var reset))
        {
            return reset;
        }
        if (cell is not ("" or "0" or "1"))
        {
            rows.Wrong(_reset!, "true, false or blank");
        }
        return cell is "1";
    }
}
