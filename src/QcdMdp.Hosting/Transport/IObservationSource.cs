namespace QcdMdp.Hosting.Transport;

/// <summary>
/// Where observations come from. Register one as a keyed singleton, under the name that <c>QcdMdp:Source</c> gives in
/// lower case.
/// </summary>
/// <remarks>A source rides out its own outages. An exception from it stops the worker with a fault.</remarks>
public interface IObservationSource
{
    /// <summary>Connects.</summary>
    /// <returns>
    /// A name for the log being read, which changes if its positions start again. The worker stores it with its
    /// position. Null where the source cannot go back.
    /// </returns>
    ValueTask<string?> OpenAsync(CancellationToken cancellationToken);

    /// <summary>The messages after a position, in order and each once. The worker ends when they do.</summary>
    IAsyncEnumerable<Message> ReadAsync(long after, CancellationToken cancellationToken);

    /// <summary>
    /// Says that this message and all before it have their outcomes published and their state durable.
    /// </summary>
    ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken);
}
