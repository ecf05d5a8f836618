using System.Reactive.Concurrency;

namespace QcdMdp.Streaming.Events;

/// <summary>How events are folded into periods.</summary>
public sealed record PeriodOptions
{
    /// <summary>The most periods that <see cref="Lateness"/> may keep open.</summary>
    public const int MaxOpenPeriods = 1000;

    /// <summary>The length of a period. A day, unless it is set.</summary>
    public Period Period { get; init; } = Period.Day;

    /// <summary>Whose clock says where a period starts. UTC, unless it is set.</summary>
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>How long after its end a period still takes events. Its decision waits that long.</summary>
    public TimeSpan Lateness { get; init; }

    /// <summary>For the operator: takes a notice for each event that is refused, repeated, late or far ahead.</summary>
    public IObserver<Notice>? Notices { get; init; }

    /// <summary>
    /// For the operator: the clock that closes periods while the source is live. Pass a <c>TestScheduler</c> to test in
    /// virtual time.
    /// </summary>
    public IScheduler Scheduler { get; init; } = DefaultScheduler.Instance;
}
