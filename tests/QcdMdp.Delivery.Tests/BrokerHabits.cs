namespace QcdMdp.Delivery.Tests;

/// <summary>How a fake broker behaves throughout one schedule.</summary>
internal sealed record BrokerHabits
{
    /// <summary>False stands for outages that outlast the window for duplicates.</summary>
    public bool RemembersIds { get; init; }

    /// <summary>A message can land long after it was sent, as from a worker that was frozen.</summary>
    public bool DeliversLate { get; init; }

    /// <summary>Decisions are removed as they are read, or expire.</summary>
    public bool IsConsumed { get; init; }

    public bool IsReplicated { get; init; }

    /// <summary>Other partitions write to the same stream.</summary>
    public bool HasOtherWriters { get; init; }

    public int MaxMessageBytes { get; init; } = int.MaxValue;

    /// <summary>On replicas that keep their messages, a lone worker needs the window against late ones.</summary>
    public static BrokerHabits ForLoneWorker(Mischief mischief)
    {
        var habits = AtRandom(mischief);
        var isExposed = habits is { IsReplicated: true, IsConsumed: false, RemembersIds: false };
        return isExposed ? habits with { DeliversLate = false } : habits;
    }

    /// <summary>A partition needs it against late messages, and against a consumed output.</summary>
    public static BrokerHabits ForPartition(Mischief mischief)
    {
        var habits = AtRandom(mischief) with { HasOtherWriters = true };
        return habits.RemembersIds ? habits : habits with { DeliversLate = false, IsConsumed = false };
    }

    private static BrokerHabits AtRandom(Mischief mischief) =>
        new()
        {
            RemembersIds = mischief.CoinToss(),
            DeliversLate = mischief.CoinToss(),
            IsConsumed = mischief.CoinToss(),
            IsReplicated = mischief.CoinToss(),
        };
}
