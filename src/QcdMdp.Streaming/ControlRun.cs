using System.Runtime.CompilerServices;

namespace QcdMdp.Streaming;

/// <summary>
/// What one subscription or enumeration of the operator holds, whether its source pushes or is pulled.
/// </summary>
internal sealed class ControlRun : IDisposable
{
    // How many runs each observer of notices is serving, so that only the last completes it.
    private static readonly ConditionalWeakTable<IObserver<Notice>, StrongBox<int>> NoticeSharers = [];

    private readonly ControllerSet _controllers;
    private readonly IObserver<Notice>? _notices;
    private readonly NoticeRelay _relay;
    private readonly SilenceWatch? _silence;

    // Null where the controllers are the run's own.
    private readonly SourceGuard? _guard;

    // True where another thread can reach the controllers: the caller's, or that of the watch for silence.
    private readonly bool _needsLock;
    private bool _hasStopped;

    private ControlRun(ControllerSet controllers, SourceGuard? guard, ControlOptions options)
    {
        guard?.Enter();
        _controllers = controllers;
        _guard = guard;
        _notices = options.Notices;
        _relay = new NoticeRelay(_notices);
        if (_notices is not null)
        {
            Interlocked.Increment(ref NoticeSharers.GetOrCreateValue(_notices).Value);
        }

        if (options.SilentAfter is { } timeout)
        {
            _silence = new SilenceWatch(timeout, options.Scheduler, controllers.Gate, _notices!);
        }

        _needsLock = guard is not null || _silence is not null;
    }

    /// <summary>Checks the operator's arguments now, and gives what starts a run with controllers of its own.</summary>
    public static Func<ControlRun> Starter(object observations, Plan plan, ControlOptions? options)
    {
        ArgumentNullException.ThrowIfNull(observations);
        ArgumentNullException.ThrowIfNull(plan);
        var checkedOptions = Checked(options);
        return () => new ControlRun(new ControllerSet(plan), guard: null, checkedOptions);
    }

    /// <summary>The same for a run on the caller's controllers.</summary>
    public static Func<ControlRun> Starter(object observations, ControllerSet controllers, ControlOptions? options)
    {
        ArgumentNullException.ThrowIfNull(observations);
        ArgumentNullException.ThrowIfNull(controllers);
        var checkedOptions = Checked(options);
        return () => new ControlRun(controllers, controllers.GuardOf(observations), checkedOptions);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReceive(in Observation observation, out Decision decision) =>
        TryReceive(in observation, _notices, out decision);

    /// <summary>Gives the decisions of a batch, in a list that is the caller's to keep.</summary>
    public IReadOnlyList<Decision> ReceiveAll(ReadOnlySpan<Observation> observations)
    {
        var decisions = new Decision[observations.Length];
        var places = _needsLock ? new int[observations.Length] : [];
        lock (_controllers.Gate)
        {
            var count = _controllers.ReceiveAll(observations, decisions, _notices, places);
            for (int place = 0, next = 0; place < places.Length; place++)
            {
                var isDecided = next < count && places[next] == place;
                next += isDecided ? 1 : 0;
                Note(in observations[place], isDecided);
            }

            return count == decisions.Length ? decisions : decisions[..count];
        }
    }

    public ControlResult<T> Receive<T>(T record, Func<T, Observation> toObservation)
    {
        Observation observation;
        try
        {
            observation = toObservation(record);
        }
        catch (Exception e) when (UnreadableRecord.Caused(e))
        {
            return new ControlResult<T>(record, Decision: null, RejectUnreadable(e));
        }

        var isDecided = TryReceive(in observation, _relay, out var decision);
        return new ControlResult<T>(record, isDecided ? decision : null, _relay.TakeLatest());
    }

    /// <summary>
    /// When the source has completed: the fault to end with, if the run could only repeat an earlier one.
    /// </summary>
    public Exception? FaultAtEnd() => _guard?.FaultAtEnd();

    /// <summary>The source has ended or failed.</summary>
    public void End()
    {
        if (Stop())
        {
            _notices?.OnCompleted();
        }
    }

    /// <summary>The subscriber has left. As everywhere in Rx, nobody is told.</summary>
    public void Dispose() => Stop();

    private static ControlOptions Checked(ControlOptions? options)
    {
        if (options?.SilentAfter is { } timeout && (timeout < SilenceWatch.ShortestTimeout || options.Notices is null))
        {
            throw new ArgumentException(
                $"SilentAfter is {timeout}. It must be a positive time, and needs Notices to report to.",
                nameof(options)
            );
        }

        return options ?? new();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReceive(in Observation observation, IObserver<Notice>? notices, out Decision decision)
    {
        if (!_needsLock)
        {
            return _controllers.TryReceiveUnlocked(in observation, notices, out decision);
        }

        decision = ReceiveLocked(in observation, notices);
        return decision.Key is not null;
    }

    // Returns a decision with no key for none, since passing an out parameter on would slow the unlocked way.
    private Decision ReceiveLocked(in Observation observation, IObserver<Notice>? notices)
    {
        lock (_controllers.Gate)
        {
            var isDecided = _controllers.TryReceiveUnlocked(in observation, notices, out var decision);
            Note(in observation, isDecided);
            return decision;
        }
    }

    private void Note(in Observation observation, bool isDecided)
    {
        _guard?.Saw(in observation, isDecided);
        _silence?.Note(in observation, isDecided);
    }

    private Notice RejectUnreadable(Exception cause)
    {
        var reason = UnreadableRecord.Reason("an observation", cause);
        var notice = new Notice(NoticeKind.Rejected, Key: "", Step: 0, reason);
        lock (_controllers.Gate)
        {
            _notices?.OnNext(notice);
        }

        return notice;
    }

    // True if this call ended the last run that reports to its notices.
    private bool Stop()
    {
        if (Interlocked.Exchange(ref _hasStopped, true))
        {
            return false;
        }

        _silence?.Dispose();
        _guard?.Leave();
        return _notices is not null && Interlocked.Decrement(ref NoticeSharers.GetOrCreateValue(_notices).Value) == 0;
    }

    /// <summary>Passes notices on, and keeps the latest for the record's result.</summary>
    private sealed class NoticeRelay(IObserver<Notice>? target) : IObserver<Notice>
    {
        private Notice? _latest;

        public Notice? TakeLatest()
        {
            var latest = _latest;
            _latest = null;
            return latest;
        }

        public void OnNext(Notice value)
        {
            _latest = value;
            target?.OnNext(value);
        }

        public void OnError(Exception error) { }

        public void OnCompleted() { }
    }
}
