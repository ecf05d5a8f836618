namespace QcdMdp.Calendars;

/// <summary>
/// Some days near a feast. 0 is the whole of it, −1 the day before it begins and 1 the day after it ends.
/// </summary>
internal readonly record struct DaysAround(int From, int To)
{
    /// <summary>The furthest that they may lie from it.</summary>
    public const int MaxReach = 31;

    public DaySpan Of(DaySpan time)
    {
        var first = From > 0 ? time.End - 1 + From : time.First + From;
        var last = To < 0 ? time.First + To : time.End - 1 + To;
        return new DaySpan(first, last - first + 1);
    }

    /// <summary>Such as "the day before Easter".</summary>
    public string InWords(string feast)
    {
        var side = From < 0 ? "before" : "after";
        return (From, To) switch
        {
            (0, 0) => feast,
            (-1, -1) or (1, 1) => $"the day {side} {feast}",
            _ when From == To => Invariant($"{Math.Abs(From)} days {side} {feast}"),
            _ => $"the week {side} {feast}",
        };
    }
}
