using System.Reactive.Concurrency;

namespace QcdMdp.Streaming;

/// <summary>When a <see cref="ControllerSet"/> lets a key go, and where its state is kept meanwhile.</summary>
public sealed record EvictionOptions
{
    /// <summary>A key that has had no observation for this long goes, within a further quarter of this time.</summary>
    public required TimeSpan IdleAfter { get; init; }

    /// <summary>
    /// Is given each key and its state before the key goes. No step waits for it. If it throws, or the key is used
    /// meanwhile, the key stays and is offered again later.
    /// </summary>
    public Action<string, byte[]>? Save { get; init; }

    /// <summary>
    /// Gives the state of a key that the set does not hold, or null for a new key. Steps wait for it. If it throws, the
    /// observation is rejected. Without it, a key that comes back starts afresh.
    /// </summary>
    public Func<string, byte[]?>? Load { get; init; }

    /// <summary>The clock. Pass a <c>TestScheduler</c> to test in virtual time.</summary>
    public IScheduler Scheduler { get; init; } = DefaultScheduler.Instance;
}
