using QcdMdp.Hosting.Transport;

namespace QcdMdp.Nats.Delivery;

/// <summary>
/// A way to get outcomes into one stream once each, with none ahead of an earlier one of its subject.
/// </summary>
internal interface IStreamWriter
{
    /// <summary>One attempt. After a failure, or a crash, it is made again with the same outcomes.</summary>
    /// <param name="broker">The broker.</param>
    /// <param name="outcomes">At least one, in order, and all after the stream's recorded progress.</param>
    /// <param name="stream">The stream as it stands.</param>
    /// <param name="cancellationToken">Gives up.</param>
    Task WriteAsync(IJetStream broker, List<Outcome> outcomes, StreamFacts stream, CancellationToken cancellationToken);
}
