namespace QcdMdp.Streaming.Events;

/// <summary>One thing that a till or a stock system reports.</summary>
/// <param name="Key">The item. A tick has none.</param>
/// <param name="Time">When it happened.</param>
/// <param name="Kind">What happened.</param>
/// <param name="Quantity">The units, from 0.</param>
public readonly record struct StockEvent(string? Key, DateTimeOffset Time, EventKind Kind, int Quantity)
{
    // Far wider than any real log, and far enough from the calendar's ends for every sum of times.
    internal const int FirstYear = 1900;
    internal const int LastYear = 2999;

    internal const string KindNames = "sale, return, receipt, waste, count, order, retire or tick";

    internal static readonly long FirstTicks = new DateTime(FirstYear, 1, 1).Ticks;
    private static readonly long EndTicks = new DateTime(LastYear + 1, 1, 1).Ticks;

    /// <summary>Any text. A second event of the same key with the same id is not counted.</summary>
    public string? Id { get; init; }

    /// <summary>The till or system whose clock dated it. Where it is given, a wrong clock is found sooner.</summary>
    public string? Source { get; init; }

    /// <summary>True if its time is to be believed however far ahead it is, even of the real time.</summary>
    public bool IsSure { get; init; }

    /// <summary>Creates a tick.</summary>
    public static StockEvent Tick(DateTimeOffset time) => new(Key: null, time, EventKind.Tick, Quantity: 0);

    internal bool HasQuantity => Kind is not (EventKind.Tick or EventKind.Retire);

    /// <summary>How it changes the stock. 0 for a count.</summary>
    internal int Move =>
        Kind switch
        {
            EventKind.Sale or EventKind.Waste => -Quantity,
            EventKind.Return or EventKind.Receipt => Quantity,
            _ => 0,
        };

    /// <summary>The same event under another time, given in UTC ticks.</summary>
    internal StockEvent At(long time) =>
        time == Time.UtcTicks ? this : this with { Time = new DateTimeOffset(time, TimeSpan.Zero) };

    /// <summary>Why it cannot be used, or null.</summary>
    internal string? Refusal()
    {
        if (Time.UtcTicks < FirstTicks || Time.UtcTicks >= EndTicks)
        {
            return Invariant(
                $"time is {Time:O}, but must be in the years {FirstYear} to {LastYear}. Check the sender."
            );
        }

        if (Kind is < EventKind.Sale or > EventKind.Order)
        {
            return $"event is {Kind}, but must be {KindNames}.";
        }

        if (Source?.Length > ObservationRules.MaxKeyLength)
        {
            return Invariant($"source must be text of up to {ObservationRules.MaxKeyLength} characters. Shorten it.");
        }

        if (Kind == EventKind.Tick)
        {
            return null;
        }

        if (Key is not { Length: > 0 and <= ObservationRules.MaxKeyLength })
        {
            return Invariant($"key must be text of 1 to {ObservationRules.MaxKeyLength} characters. Name the item.");
        }

        const string Cure = "Give a sale that is undone as a return, and a correction as a count.";
        return Quantity is < 0 or > ObservationRules.MaxUnits
            ? ObservationRules.OutOfRange("quantity", Quantity, ObservationRules.MaxUnits, Cure)
            : null;
    }
}
