namespace QcdMdp.Hosting.State;

/// <summary>
/// What a store adds so that an operator can have a key reset, or make any other <see cref="StateRequest"/>. The
/// request waits in the store, and the worker carries it out between batches.
/// </summary>
/// <remarks>The worker asks about once a second, and never while another call to the store is under way.</remarks>
public interface IResetRequests : IStateStore
{
    /// <summary>The requests that wait, each as <see cref="StateRequest.ToText"/> gave it.</summary>
    ValueTask<IReadOnlyList<string>> ReadRequestsAsync(CancellationToken cancellationToken);

    /// <summary>Removes requests that have been carried out.</summary>
    ValueTask RemoveRequestsAsync(IReadOnlyList<string> keys, CancellationToken cancellationToken);
}
