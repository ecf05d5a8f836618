namespace QcdMdp.Streaming.Events;

/// <summary>Numbers the periods of one length in one time zone. Instants are UTC ticks.</summary>
internal sealed class PeriodCalendar(Period period, TimeZoneInfo zone, TimeOnly dayStarts)
{
    private const int MonthsInYear = 12;

    // The hour that comes twice in autumn is two periods, so short ones count from a clock that never changes.
    private readonly bool _followsClockChanges = period.Length > TimeSpan.FromHours(1);

    // Nearly every event falls in one of the two periods that were last asked for.
    private PeriodSpan _latest;
    private PeriodSpan _previous;

    /// <summary>What the numbers mean, as text.</summary>
    public string Identity =>
        $"periods of {period} in {zone.Id}" + (dayStarts == default ? "" : Invariant($" from {dayStarts:HH:mm:ss}"));

    public PeriodSpan At(long instant)
    {
        if (!_latest.Holds(instant))
        {
            (_latest, _previous) = (_previous.Holds(instant) ? _previous : Find(instant), _latest);
        }

        return _latest;
    }

    public PeriodSpan Numbered(long number) => new(number, StartOf(number), StartOf(number + 1));

    /// <summary>An instant with the zone's offset at that time.</summary>
    public DateTimeOffset Local(long instant) =>
        new DateTimeOffset(instant, TimeSpan.Zero).ToOffset(LocalClock.OffsetAt(instant, zone));

    private PeriodSpan Find(long instant)
    {
        // Around a clock change the clock's own reading can be one period out.
        var offset = _followsClockChanges ? LocalClock.OffsetAt(instant, zone) : zone.BaseUtcOffset;
        var shown = new DateTime(instant + offset.Ticks - dayStarts.Ticks);
        var number = period.IsMonth ? (shown.Year * MonthsInYear) + shown.Month - 1 : shown.Ticks / period.Length.Ticks;
        var span = Numbered(number);
        while (!span.Holds(instant))
        {
            span = Numbered(span.Number + (instant < span.Start ? -1 : 1));
        }

        return span;
    }

    // Ticks count from a Monday's midnight, so whole days and weeks start where they should.
    private long StartOf(long number)
    {
        var shown = period.IsMonth
            ? new DateTime((int)(number / MonthsInYear), (int)(number % MonthsInYear) + 1, 1).Ticks
            : number * period.Length.Ticks;
        shown += dayStarts.Ticks;
        return _followsClockChanges ? LocalClock.InstantOf(shown, zone) : shown - zone.BaseUtcOffset.Ticks;
    }
}
