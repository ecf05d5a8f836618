namespace QcdMdp.Streaming.Events;

/// <summary>One period, with its instants as UTC ticks.</summary>
/// <param name="Number">One more than that of the period before.</param>
/// <param name="Start">Its first instant.</param>
/// <param name="End">The first of the next.</param>
internal readonly record struct PeriodSpan(long Number, long Start, long End)
{
    public bool Holds(long instant) => instant >= Start && instant < End;
}
