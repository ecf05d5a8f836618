namespace QcdMdp.Hosting.Processing;

/// <summary>
/// Thrown by a store or a sink when another worker has taken over its work. The pipeline ends, since what it holds in
/// memory is stale, and an <see cref="IPipelineRunner"/> may start it again from the store.
/// </summary>
/// <param name="message">What was taken over.</param>
public sealed class OwnershipLostException(string message) : IOException(message);
