namespace QcdMdp.Streaming.Events;

/// <summary>Where the time of a <see cref="PeriodSet"/> stands, and what it doubts.</summary>
public sealed class ClockStatus
{
    internal ClockStatus(EventClock clock)
    {
        Time = clock.HasStarted ? new DateTimeOffset(clock.Now, TimeSpan.Zero) : null;
        IsLive = clock.IsLive;
        Held = [.. clock.Held.Events];
        WrongClocks = [.. clock.WrongClocks.Proven];
    }

    /// <inheritdoc cref="PeriodSet.Time"/>
    public DateTimeOffset? Time { get; }

    /// <summary>True while events are received about when they happen.</summary>
    public bool IsLive { get; }

    /// <summary>The events that wait for their time, in the order in which they came.</summary>
    public IReadOnlyList<StockEvent> Held { get; }

    /// <summary>The clocks that are not believed.</summary>
    public IReadOnlyList<WrongClock> WrongClocks { get; }
}
