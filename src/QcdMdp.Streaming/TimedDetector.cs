using QcdMdp.Changes;

namespace QcdMdp.Streaming;

/// <summary>One key's <see cref="ChangeDetector"/>, with the times that date its changes and show its gaps.</summary>
internal sealed class TimedDetector(string key, ChangeOptions? options)
{
    /// <summary>A step is the middle one of so many of the latest intervals, which a gap or two do not move.</summary>
    private const int Intervals = 5;

    private readonly ChangeDetector _detector = new(options);

    // A ring, by the value's index.
    private readonly DateTimeOffset[] _times = new DateTimeOffset[ChangeDetector.LongestLookBack];
    private long _count;

    /// <param name="time">When it was measured.</param>
    /// <param name="value">Not NaN, so that the ring reaches back as far as the detector does.</param>
    public DetectedChange? Next(DateTimeOffset time, double value)
    {
        var steps = StepsUntil(time);
        _times[_count++ % _times.Length] = time;
        return _detector.Next(value, steps) is { } change
            ? new DetectedChange(
                key,
                TimeOf(Math.Max(change.Index, _count - _times.Length)),
                time,
                change.Before,
                change.After
            )
            : null;
    }

    private DateTimeOffset TimeOf(long index) => _times[index % _times.Length];

    private double StepsUntil(DateTimeOffset time)
    {
        if (_count <= Intervals)
        {
            return 1;
        }

        Span<TimeSpan> intervals = stackalloc TimeSpan[Intervals];
        for (var back = 0; back < Intervals; back++)
        {
            intervals[back] = TimeOf(_count - 1 - back) - TimeOf(_count - 2 - back);
        }

        intervals.Sort();
        var step = intervals[Intervals / 2];
        return step > TimeSpan.Zero ? Math.Max(1, Math.Round((time - TimeOf(_count - 1)) / step)) : 1;
    }
}
