using Microsoft.Extensions.DependencyInjection;

namespace QcdMdp.Conformance;

/// <summary>
/// A real broker with nothing in it, as a <see cref="ConformanceCheck"/> drives it. Give each check one of its own, or
/// at least names of its own.
/// </summary>
public interface IBrokerUnderTest
{
    /// <summary>The name under which <see cref="AddTo"/> registers the source and the sink.</summary>
    string SourceName { get; }

    /// <summary>
    /// True if the broker cannot drop repeats. A decision may then be published again, but only with the same id and
    /// the same bytes.
    /// </summary>
    bool MayRepeat { get; }

    /// <summary>
    /// True if a second worker waits for the first, and takes over from it. Otherwise that is not checked.
    /// </summary>
    bool HasStandby => false;

    /// <summary>
    /// Registers the source, the sink and the dead letters. It is called for each life of the worker.
    /// </summary>
    void AddTo(IServiceCollection services);

    /// <summary>
    /// Sends to the worker's input, in order, and returns once the broker has all. A worker has opened it.
    /// </summary>
    Task SendAsync(IReadOnlyList<SentMessage> messages, CancellationToken cancellationToken);

    /// <summary>Every decision published so far, in the broker's order, with any repeats.</summary>
    Task<IReadOnlyList<PublishedMessage>> ReadDecisionsAsync(CancellationToken cancellationToken);

    /// <summary>
    /// Breaks the worker's connections, as by a restart of the broker, and returns once it is up again.
    /// </summary>
    Task InterruptAsync(CancellationToken cancellationToken);
}
