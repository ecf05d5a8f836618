using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Shared;

/// <summary>
/// One timer for all keys. It gives a sure tick when a live source's next period is due to close, and when a backlog
/// falls silent at a time that was waiting to be borne out.
/// </summary>
internal sealed class ClosingTimer : IDisposable
{
    /// <summary>After a restart, events that came in the meantime get this long to be read.</summary>
    private static readonly TimeSpan TimeToCatchUp = TimeSpan.FromMinutes(1);

    /// <summary>A backlog comes as fast as it is read, so a pause this long means that it is over for now.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(2);

    private readonly SerialDisposable _timer = new();
    private readonly SerialDisposable _silenceTimer = new();
    private readonly PeriodSet _periods;
    private readonly IScheduler _scheduler;
    private readonly Action<StockEvent> _tick;
    private DateTimeOffset? _due;

    // These two are shared with the timer's thread.
    private volatile bool _isListening;
    private volatile bool _hasHeardMore;

    public ClosingTimer(PeriodSet periods, IScheduler scheduler, Action<StockEvent> tick)
    {
        _periods = periods;
        _scheduler = scheduler;
        _tick = tick;
        Set(notBefore: scheduler.Now + TimeToCatchUp);
        ListenForSilence(TimeToCatchUp);
    }

    /// <summary>The tick that a silent source calls for, if any.</summary>
    public static StockEvent? TickForSilence(PeriodSet periods) =>
        periods.UnconfirmedTime is { } time ? StockEvent.Tick(time) with { IsSure = true } : null;

    /// <summary>Call after events have been added.</summary>
    public void Update()
    {
        Set(notBefore: default);
        _hasHeardMore = true;
        ListenForSilence(Silence);
    }

    public void Dispose()
    {
        _timer.Dispose();
        _silenceTimer.Dispose();
    }

    private void ListenForSilence(TimeSpan wait)
    {
        if (!_isListening && _periods.UnconfirmedTime is not null)
        {
            _isListening = true;
            _hasHeardMore = false;
            _silenceTimer.Disposable = _scheduler.Schedule(wait, EndWait);
        }
    }

    private void EndWait()
    {
        _isListening = false;
        if (_hasHeardMore)
        {
            ListenForSilence(Silence);
        }
        else if (TickForSilence(_periods) is { } tick)
        {
            _tick(tick);
        }
    }

    private void Set(DateTimeOffset notBefore)
    {
        var closesAt = _periods.IsLive ? _periods.ClosesAt : null;
        if (closesAt == _due)
        {
            return;
        }

        _due = closesAt;
        _timer.Disposable = closesAt is { } due
            ? _scheduler.Schedule(due > notBefore ? due : notBefore, () => Tick(due))
            : null;
    }

    // A timer may fire a moment early, and its tick must still close the period.
    private void Tick(DateTimeOffset due)
    {
        var now = _scheduler.Now;
        _tick(StockEvent.Tick(now > due ? now : due) with { IsSure = true });
    }
}
