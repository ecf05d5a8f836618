using System.Reactive.Concurrency;

namespace QcdMdp.Streaming;

/// <summary>What the <c>Control</c> operator does besides deciding.</summary>
public sealed record ControlOptions
{
    /// <summary>Takes every <see cref="Notice"/>, each before the decision it concerns. It is never completed, so subscriptions can share it.</summary>
    public IObserver<Notice>? Notices { get; init; }

    /// <summary>A key that has sent nothing for this long is reported once, within a further quarter of this time.</summary>
    public TimeSpan? SilentAfter { get; init; }

    /// <summary>The clock for <see cref="SilentAfter"/>. Pass a <c>TestScheduler</c> to test in virtual time.</summary>
    public IScheduler Scheduler { get; init; } = DefaultScheduler.Instance;
}
