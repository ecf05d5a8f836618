namespace QcdMdp.Streaming.Events;

/// <summary>Between instants and what a zone's clock shows, both as ticks.</summary>
internal static class LocalClock
{
    public static TimeSpan OffsetAt(long instant, TimeZoneInfo zone) =>
        zone.GetUtcOffset(new DateTime(instant, DateTimeKind.Utc));

    /// <summary>
    /// The first instant at which the clock shows a time. One that it skips is read as if it had not yet been changed.
    /// </summary>
    public static long InstantOf(long shown, TimeZoneInfo zone)
    {
        // No zone is more than a day from UTC, or changes its clocks twice in two days.
        var offsetBefore = OffsetAt(shown - TimeSpan.TicksPerDay, zone);
        var offsetAfter = OffsetAt(shown + TimeSpan.TicksPerDay, zone);
        var byOldClock = shown - offsetBefore.Ticks;
        var byNewClock = shown - offsetAfter.Ticks;
        var isOnlyOnNewClock = OffsetAt(byOldClock, zone) != offsetBefore && OffsetAt(byNewClock, zone) == offsetAfter;
        return isOnlyOnNewClock ? byNewClock : byOldClock;
    }
}
