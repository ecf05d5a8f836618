namespace QcdMdp.Logs.Reading;

/// <summary>Numbers a log's periods from 0. Days with no row are closed and get no number; weeks and months with none are gaps.</summary>
internal sealed class Timeline
{
    private readonly int[] _times;
    private readonly int _weekday;
    private readonly int _stride = 1;

    /// <param name="file">For messages.</param>
    /// <param name="times">Every day number or running number in the log.</param>
    /// <param name="grain">The shortest period that its text names, or null for running numbers.</param>
    /// <param name="wanted">The period that the user asks for.</param>
    /// <param name="tally">Told of closed days.</param>
    public Timeline(string file, IEnumerable<int> times, LogPeriod? grain, LogPeriod? wanted, Tally tally)
    {
        _times = [.. times.Order()];
        var weekday = _times.CountBy(day => day % 7).MaxBy(pair => pair.Value);
        var own =
            grain != LogPeriod.Day ? grain
            : _times.Length >= 2 && (_times.All(day => Date(day).Day == 1) || _times.All(day => Date(day + 1).Day == 1))
                ? LogPeriod.Month
            : _times.Length >= 3 && weekday.Value * 10 >= _times.Length * 9 ? LogPeriod.Week
            : _times.Length >= 6
            && _times.DistinctBy(Months).Count() == _times.Length
            && Months(_times[^1]) - Months(_times[0]) < 1.2 * _times.Length
                ? LogPeriod.Month
            : LogPeriod.Day;
        if (wanted is { } asked && (grain is null || asked < grain))
        {
            throw new LogException(
                grain is { } given
                    ? $"{file} is by {MessageText.KebabCase(given)}, so it cannot be split by --period {MessageText.KebabCase(asked)}. Leave the flag out."
                    : $"{file} has numbered periods and no dates, so it cannot be summed by --period {MessageText.KebabCase(asked)}. Leave the flag out."
            );
        }

        Period = wanted ?? own;
        _weekday = own == LogPeriod.Week ? weekday.Key : 0;
        if (
            wanted is null
            && Period is LogPeriod.Month or LogPeriod.Week
            && _times.Length >= (Period == LogPeriod.Month ? 3 : 6)
        )
        {
            _stride = Array.Find<int>(Period == LogPeriod.Month ? [12, 3, 1] : [4, 2, 1], stride =>
                _times.All(day => IndexOf(day) % stride == 0)
            );
        }
        if (_stride > 1)
        {
            tally.Note(
                Invariant(
                    $"The dates are {_stride} {MessageText.KebabCase(Period!.Value)}s apart, and that is taken as one period."
                )
            );
        }
        if (Period == LogPeriod.Day)
        {
            tally.Count(Rule.ClosedDays, _times[^1] - _times[0] + 1 - _times.Length);
        }
        if (Period > own)
        {
            tally.Note(
                $"Rows are summed by {MessageText.KebabCase(Period.Value)}. The first and the last may be only part of one."
            );
        }
        Limits.CheckSpan(file, "the log", IndexOf(_times[^1]) + 1L, IndexOf(_times[^1]) + 1L);
        Count = IndexOf(_times[^1]) + 1;
        Starts = Period is null
            ? null
            :
            [
                .. Enumerable
                    .Range(0, Count)
                    .Select(index => new DateTimeOffset(Start(index), TimeOnly.MinValue, TimeSpan.Zero)),
            ];
    }

    public LogPeriod? Period { get; }

    public int Count { get; }

    /// <summary>When each period began, at midnight UTC. Null for running numbers.</summary>
    public DateTimeOffset[]? Starts { get; }

    public int IndexOf(int at) =>
        Period switch
        {
            LogPeriod.Day => Array.BinarySearch(_times, at),
            LogPeriod.Week => (((at - _weekday) / 7) - ((_times[0] - _weekday) / 7)) / _stride,
            LogPeriod.Month => (Months(at) - Months(_times[0])) / _stride,
            _ => at - _times[0],
        };

    public IReadOnlyList<DateTimeOffset>? Slice(int first, int count) =>
        Starts is null ? null : (IReadOnlyList<DateTimeOffset>)new ArraySegment<DateTimeOffset>(Starts, first, count);

    public LogSummary Summary(Tally tally, LogLayout layout, int items) =>
        tally.Summary(layout, items, Count) with
        {
            Period = _stride == 1 ? Period : null,
            First = Period is null ? null : Start(0),
            Last = Period is null ? null : Start(Count - 1),
        };

    private static DateOnly Date(int day) => DateOnly.FromDayNumber(day);

    private static int Months(int day) => (Date(day).Year * 12) + Date(day).Month;

    // Day number 0 is a Monday.
    private DateOnly Start(int index) =>
        Period switch
        {
            LogPeriod.Day => Date(_times[index]),
            LogPeriod.Week => Date(_times[0] - ((_times[0] - _weekday) % 7) + (7 * _stride * index)),
            _ => Date(_times[0] - Date(_times[0]).Day + 1).AddMonths(index * _stride),
        };
}
