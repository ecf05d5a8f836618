using System.Reactive.Concurrency;

namespace QcdMdp.Streaming;

/// <summary>Reports keys that have gone quiet. All keys share one tick, and an observation never reads the clock.</summary>
internal sealed class SilenceWatch : IDisposable
{
    private const int TicksPerTimeout = 4;

    private readonly Dictionary<string, (long Tick, long Step)> _heard = [];
    private readonly IDisposable _timer;
    private long _tick;

    public SilenceWatch(TimeSpan timeout, IScheduler scheduler, Lock gate, IObserver<Notice> notices) =>
        _timer = scheduler.SchedulePeriodic(timeout / TicksPerTimeout, () =>
        {
            lock (gate)
            {
                _tick++;
                foreach (var (key, last) in _heard.Where(pair => _tick - pair.Value.Tick > TicksPerTimeout).ToArray())
                {
                    _heard.Remove(key);
                    notices.OnNext(
                        new Notice(
                            NoticeKind.Silent,
                            key,
                            last.Step,
                            Invariant(
                                $"nothing has come for {timeout.TotalSeconds} s. Silence is not taken as zero demand. Check the sender."
                            )
                        )
                    );
                }
            }
        });

    /// <summary>Call with the gate held.</summary>
    public void Heard(string key, long step) => _heard[key] = (_tick, step);

    public void Dispose() => _timer.Dispose();
}
