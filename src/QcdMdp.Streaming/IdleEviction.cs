using System.Reactive.Concurrency;

namespace QcdMdp.Streaming;

/// <summary>
/// Lets a set's idle keys go, and brings them back. Each look begins an era, so no step reads the clock.
/// </summary>
internal sealed class IdleEviction : IDisposable
{
    private const int LooksPerIdleTime = 4;
    private const int LongestCause = 300;

    private readonly ControllerSet _set;
    private readonly EvictionOptions _options;
    private readonly Queue<int> _erasOfLooks = new();
    private readonly IDisposable _timer;

    public IdleEviction(ControllerSet set, EvictionOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.IdleAfter, TimeSpan.FromTicks(LooksPerIdleTime));
        _set = set;
        _options = options;
        lock (set.Gate)
        {
            set.Eviction = set.Eviction is null
                ? this
                : throw new InvalidOperationException("The set already evicts idle keys. Dispose of that first.");
            _erasOfLooks.Enqueue(set.BeginEra());
        }

        _timer = options.Scheduler.SchedulePeriodic(options.IdleAfter / LooksPerIdleTime, Look);
    }

    public bool BringsKeysBack => _options.Load is not null;

    /// <param name="observation">One whose key the set does not hold.</param>
    /// <param name="notices">Told of a failure.</param>
    /// <param name="controller">Null for a new key.</param>
    /// <returns>False if it cannot be known whether the key has state.</returns>
    public bool TryLoad(in Observation observation, IObserver<Notice>? notices, out Controller? controller)
    {
        try
        {
            var key = observation.Key;
            controller = _options.Load?.Invoke(key) is { } saved ? _set.Plan.RestoreController(key, saved) : null;
            return true;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            var reason =
                $"its state could not be loaded, so send it again: {MessageText.OneLine(e.Message, LongestCause)}";
            notices?.OnNext(new Notice(NoticeKind.Rejected, observation.Key, observation.Step, reason));
            controller = null;
            return false;
        }
    }

    public void Dispose()
    {
        _timer.Dispose();
        lock (_set.Gate)
        {
            _set.Eviction = _set.Eviction == this ? null : _set.Eviction;
        }
    }

    private void Look()
    {
        int idleBefore;
        lock (_set.Gate)
        {
            _erasOfLooks.Enqueue(_set.BeginEra());
            if (_erasOfLooks.Count <= LooksPerIdleTime)
            {
                return;
            }

            idleBefore = _erasOfLooks.Dequeue();
        }

        foreach (var key in _set.KeysLastUsedBefore(idleBefore).TakeWhile(_ => _set.Eviction == this).Where(TrySave))
        {
            lock (_set.Gate)
            {
                if (_set.Eviction == this)
                {
                    _set.EvictIfLastUsedBefore(key, idleBefore);
                }
            }
        }
    }

    private bool TrySave(string key)
    {
        try
        {
            if (_options.Save is { } save && _set.SaveKey(key) is { } state)
            {
                save(key, state);
            }

            return true;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // On a timer's thread it would end the process. The key stays, so nothing is lost.
            return false;
        }
    }
}
