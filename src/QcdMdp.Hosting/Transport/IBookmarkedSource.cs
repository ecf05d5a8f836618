namespace QcdMdp.Hosting.Transport;

/// <summary>
/// A source that needs more than a position to carry on, such as a queue that must know its messages again when they
/// are redelivered. The worker commits its <em>bookmark</em> together with each batch.
/// </summary>
public interface IBookmarkedSource : IObservationSource
{
    /// <summary>True if it can give old messages again, so that a worker with no state rebuilds its keys.</summary>
    bool CanReadAgain => false;

    /// <summary>Called once, between opening and reading.</summary>
    /// <param name="position">The last message whose effect is stored, or 0.</param>
    /// <param name="bookmark">What <see cref="BookmarkAt"/> gave for it. Empty if there is none.</param>
    /// <param name="cancellationToken">Gives up.</param>
    ValueTask ResumeAsync(long position, ReadOnlyMemory<byte> bookmark, CancellationToken cancellationToken);

    /// <summary>
    /// What a later run must know if it starts after a message that has been read. Give it a version.
    /// </summary>
    /// <remarks>It is called while reading goes on, on another thread.</remarks>
    ReadOnlyMemory<byte> BookmarkAt(long position);
}
