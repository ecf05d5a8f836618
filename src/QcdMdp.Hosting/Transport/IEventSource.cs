namespace QcdMdp.Hosting.Transport;

/// <summary>
/// What a broker's source adds so that it can carry events exactly once. One event may close a period for every key, so
/// outcomes need names of their own. And a period may close by the clock, which must leave a trace in the log.
/// </summary>
/// <remarks>A source without it can carry events too. Its periods then close by the clock with no such trace.</remarks>
public interface IEventSource : IObservationSource
{
    /// <summary>True if others read other keys of the same log, and must be told when time has moved on.</summary>
    bool IsShared { get; }

    /// <summary>True for the one reader of a shared log that passes the time on to all. By default each does.</summary>
    bool IsTimekeeper => true;

    /// <summary>The <see cref="Message.Id"/> of the outcome with some <see cref="Outcome.Number"/>.</summary>
    string IdOf(long number);

    /// <summary>The <see cref="Message.Address"/> from which a key's decisions are routed.</summary>
    string AddressOf(string key);

    /// <summary>Adds a message to the end of the log for every reader, this one too. A repeat does no harm.</summary>
    ValueTask SendToAllAsync(ReadOnlyMemory<byte> body, CancellationToken cancellationToken);

    /// <summary>The same for the timekeeper alone.</summary>
    ValueTask SendToTimekeeperAsync(ReadOnlyMemory<byte> body, CancellationToken cancellationToken) =>
        SendToAllAsync(body, cancellationToken);
}
