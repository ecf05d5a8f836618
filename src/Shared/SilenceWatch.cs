using System.Reactive.Concurrency;
using QcdMdp.Streaming;

namespace QcdMdp.Shared;

/// <summary>
/// Reports keys that have gone quiet. All keys share one tick, and an observation never reads the clock.
/// </summary>
internal sealed class SilenceWatch : IDisposable
{
    private const int TicksPerTimeout = 4;

    private readonly Dictionary<string, (long Tick, long Step)> _lastHeard = [];
    private readonly TimeSpan _timeout;
    private readonly Lock _gate;
    private readonly IObserver<Notice> _notices;
    private readonly IDisposable _timer;
    private long _tick;

    public SilenceWatch(TimeSpan timeout, IScheduler scheduler, Lock gate, IObserver<Notice> notices)
    {
        _timeout = timeout;
        _gate = gate;
        _notices = notices;
        _timer = scheduler.SchedulePeriodic(timeout / TicksPerTimeout, ReportSilentKeys);
    }

    /// <summary>The least timeout whose ticks are not zero apart.</summary>
    public static TimeSpan ShortestTimeout => TimeSpan.FromTicks(TicksPerTimeout);

    /// <summary>Call with the gate held.</summary>
    public void Note(in Observation observation, bool isDecided)
    {
        if (isDecided)
        {
            _lastHeard[observation.Key] = (_tick, observation.Step);
        }
        else if (observation is { Key: not null, Retire: true })
        {
            _lastHeard.Remove(observation.Key);
        }
    }

    public void Dispose()
    {
        _timer.Dispose();

        // A tick that is already under way then finds nothing to report.
        lock (_gate)
        {
            _lastHeard.Clear();
        }
    }

    private void ReportSilentKeys()
    {
        lock (_gate)
        {
            _tick++;
            var silentKeys = _lastHeard.Where(key => _tick - key.Value.Tick > TicksPerTimeout).ToArray();
            foreach (var (key, last) in silentKeys)
            {
                _lastHeard.Remove(key);
                var reason = Invariant(
                    $"nothing has come for {_timeout.TotalSeconds} s. "
                        + $"Silence is not taken as zero demand. Check the sender."
                );
                _notices.OnNext(new Notice(NoticeKind.Silent, key, last.Step, reason));
            }
        }
    }
}
