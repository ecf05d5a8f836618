using System.Diagnostics;
using QcdMdp.Hosting.Monitoring;

namespace QcdMdp.Nats.Input;

/// <summary>
/// Reports the messages that the input stream dropped before they were read. Each is counted once, however many
/// partitions or connections notice it, and many small gaps make one warning.
/// </summary>
internal sealed class LostInputLog(WorkerHealth health, string stream)
{
    /// <summary>How long a reader that never catches up may keep a warning back.</summary>
    private static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(10);

    private readonly Lock _gate = new();
    private long _countedThrough;

    // The loss that has not been reported yet.
    private long _count;
    private long _first;
    private long _noticedAt;

    public bool IsOverdue => _count > 0 && Stopwatch.GetElapsedTime(_noticedAt) > LongestDelay;

    /// <summary>Notes a run of positions, which may be empty.</summary>
    public void Add(long first, long last)
    {
        lock (_gate)
        {
            first = Math.Max(first, _countedThrough + 1);
            if (last < first)
            {
                return;
            }

            if (_count == 0)
            {
                _first = first;
                _noticedAt = Stopwatch.GetTimestamp();
            }

            _count += last - first + 1;
            _countedThrough = last;
        }
    }

    public void Report()
    {
        lock (_gate)
        {
            if (_count > 0)
            {
                health.ReportLostInput(stream, _count, _first, _countedThrough);
            }

            _count = 0;
        }
    }
}
