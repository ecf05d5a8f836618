namespace QcdMdp.Nats.Delivery;

/// <summary>The work cannot be done just now, though the connection is sound. It is tried again after a wait.</summary>
internal sealed class TryAgainException(string reason) : Exception(reason)
{
    /// <summary>False for a setback that is part of normal work, and leaves the worker ready.</summary>
    public bool IsOutage { get; private init; } = true;

    public bool AsksToSlowDown { get; private init; }

    public static TryAgainException SlowDown() =>
        new("the broker has too many messages queued") { IsOutage = false, AsksToSlowDown = true };

    public static TryAgainException Quietly() => new("what is known may be out of date") { IsOutage = false };
}
