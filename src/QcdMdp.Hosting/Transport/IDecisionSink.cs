namespace QcdMdp.Hosting.Transport;

/// <summary>
/// Where decisions go. The worker uses the one keyed by the source's name, or else the one with no key, which by
/// default writes JSON Lines to standard output.
/// </summary>
public interface IDecisionSink
{
    /// <summary>Publishes in order, and returns once all is safe. While it waits, the source is held back.</summary>
    /// <remarks>
    /// After a crash the last batch comes again, with the same numbers, ids and decisions. To publish each once, drop
    /// those that the broker has. The list is reused after the call.
    /// </remarks>
    ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken);

    /// <summary>
    /// Does anything that must come before publishing a batch, while the worker commits it. It must publish nothing,
    /// since the commit may fail. It is not called for every batch.
    /// </summary>
    ValueTask PrepareAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken) => default;
}
