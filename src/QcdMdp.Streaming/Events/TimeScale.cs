namespace QcdMdp.Streaming.Events;

/// <summary>What counts as near, far and late for periods of one length. Times are UTC ticks.</summary>
internal sealed class TimeScale(PeriodOptions options)
{
    private const int FewestPeriodsAhead = 2;

    private readonly PeriodCalendar _calendar = new(options.Period, options.TimeZone, options.DayStarts);

    public long Period { get; } = options.Period.Length.Ticks;

    public long Lateness { get; } = options.Lateness.Ticks;

    /// <summary>
    /// How far an event may be from its arrival and still be fresh. Five minutes allow for any network.
    /// </summary>
    public long UsualDelay { get; } = Math.Max(TimeSpan.FromMinutes(5).Ticks, options.Lateness.Ticks);

    /// <summary>
    /// The longest ordinary gap between events. A shop's holiday is within it, and a mistyped month is not.
    /// </summary>
    public long LongestGap { get; } = InPeriods(TimeSpan.FromDays(14), options);

    /// <summary>The same before a tick, which is sent on purpose and may well end a month.</summary>
    public long LongestTick { get; } = InPeriods(TimeSpan.FromDays(45), options);

    public long LongestGapBefore(in StockEvent stockEvent) =>
        stockEvent.Kind == EventKind.Tick ? LongestTick : LongestGap;

    /// <summary>When the next period closes, for a clock that stands at some time.</summary>
    public long NextClosing(long now) => _calendar.At(now - Lateness).End + Lateness;

    /// <summary>True if a clock at some time has closed the period of another.</summary>
    public bool MakesLate(long clock, long time) =>
        clock - time > Lateness && clock >= _calendar.At(time).End + Lateness;

    /// <summary>True if moving a clock on would also close a period that it has not yet been in.</summary>
    public bool SkipsPeriod(long from, long to) => MakesLate(to, _calendar.At(from).End);

    private static long InPeriods(TimeSpan usual, PeriodOptions options)
    {
        var length = options.Period.Length.Ticks;
        var ahead = Math.Clamp(usual.Ticks, FewestPeriodsAhead * length, PeriodOptions.MaxOpenPeriods * length);
        return ahead + options.Lateness.Ticks;
    }
}
