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

    /// <summary>
    /// When a trading day begins on that clock, and so a week or a month. Midnight, unless it is set.
    /// </summary>
    public TimeOnly DayStarts { get; init; }

    /// <summary>How long after its end a period still takes events. Its decision waits that long.</summary>
    public TimeSpan Lateness { get; init; }

    /// <summary>
    /// A key that has had no stock and no event for this many periods is forgotten, and gets no more decisions until
    /// it is heard of again. Never, unless it is set.
    /// </summary>
    public int? RetireAfter { get; init; }

    /// <summary>
    /// True if customers wait, so that stock below 0 is what they are owed and no mistake in the books.
    /// </summary>
    public bool Backorders { get; init; }

    /// <summary>For the operator: takes a notice for each event that is refused, repeated, late or far ahead.</summary>
    public IObserver<Notice>? Notices { get; init; }

    /// <summary>
    /// For the operator: the real clock, before which no period closes. Pass a <c>TestScheduler</c> to test in
    /// virtual time. One that has not been set to a date is taken to be no clock at all.
    /// </summary>
    public IScheduler Scheduler { get; init; } = DefaultScheduler.Instance;
}
