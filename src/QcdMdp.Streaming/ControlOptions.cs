using System.Reactive.Concurrency;

namespace QcdMdp.Streaming;

/// <summary>What the <c>Control</c> operator does besides deciding.</summary>
public sealed record ControlOptions
{
    /// <summary>Takes every <see cref="Notice"/>, each before the decision that it concerns.</summary>
    /// <remarks>
    /// It is completed when the source ends or fails. Subscriptions that run at the same time may share it, and it is
    /// then completed by the last of them.
    /// </remarks>
    public IObserver<Notice>? Notices { get; init; }

    /// <summary>
    /// A key that has sent nothing for this long is reported once, within a further quarter of this time.
    /// </summary>
    public TimeSpan? SilentAfter { get; init; }

    /// <summary>The clock for <see cref="SilentAfter"/>. Pass a <c>TestScheduler</c> to test in virtual time.</summary>
    public IScheduler Scheduler { get; init; } = DefaultScheduler.Instance;
}
