using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Shared;

/// <summary>One timer for all keys, which gives a sure tick when a live source's next period is due to close.</summary>
internal sealed class ClosingTimer : IDisposable
{
    /// <summary>After a restart, events that came in the meantime get this long to be read.</summary>
    private static readonly TimeSpan TimeToCatchUp = TimeSpan.FromMinutes(1);

    private readonly SerialDisposable _timer = new();
    private readonly PeriodSet _periods;
    private readonly IScheduler _scheduler;
    private readonly Action<StockEvent> _tick;
    private DateTimeOffset? _due;

    public ClosingTimer(PeriodSet periods, IScheduler scheduler, Action<StockEvent> tick)
    {
        _periods = periods;
        _scheduler = scheduler;
        _tick = tick;
        Set(notBefore: scheduler.Now + TimeToCatchUp);
    }

    /// <summary>Call after events have been added.</summary>
    public void Update() => Set(notBefore: default);

    public void Dispose() => _timer.Dispose();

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
