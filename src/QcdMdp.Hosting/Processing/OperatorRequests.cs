using System.Reactive.Concurrency;
using Microsoft.Extensions.Logging;
using QcdMdp.Hosting.State;

namespace QcdMdp.Hosting.Processing;

/// <summary>Carries out each <see cref="StateRequest"/> that waits in a store.</summary>
/// <param name="requests">The store.</param>
/// <param name="keys">Its keys.</param>
/// <param name="turn">Held by whoever uses either: a batch, from its reading to its delivery, or this.</param>
/// <param name="logger">Told of each.</param>
internal sealed class OperatorRequests(IResetRequests requests, KeyCache keys, SemaphoreSlim turn, ILogger logger)
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(1);

    /// <summary>Looks for requests until it is cancelled or the store fails.</summary>
    public async Task WatchAsync(IScheduler scheduler, CancellationToken cancellationToken)
    {
        while (true)
        {
            var due = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            using (scheduler.Schedule(LookInterval, () => due.SetResult()))
            {
                await due.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
            }

            await CarryOutAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    public async Task CarryOutAsync(CancellationToken cancellationToken)
    {
        await turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            var texts = await requests.ReadRequestsAsync(cancellationToken).ConfigureAwait(false);
            foreach (var text in texts)
            {
                await CarryOutAsync(StateRequest.FromText(text), cancellationToken).ConfigureAwait(false);
                await requests.RemoveRequestsAsync([text], cancellationToken).ConfigureAwait(false);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task CarryOutAsync(StateRequest request, CancellationToken cancellationToken)
    {
        var periods = keys.Periods?.Periods;
        var name = MessageText.Quote(request.Name);
        switch (request)
        {
            case { Kind: StateRequestKind.Reset, Name: { } key }:
                await keys.ResetAsync(key, cancellationToken).ConfigureAwait(false);
                logger.KeyReset(name);
                break;
            case { Kind: StateRequestKind.Remove, Name: { } key }:
                periods?.Remove(key);
                await keys.RemoveAsync(key, cancellationToken).ConfigureAwait(false);
                logger.KeyRemoved(name);
                break;
            case { Kind: StateRequestKind.DropHeld } when periods?.DropHeld(request.Name) is { Count: > 0 } dropped:
                await keys.CommitAsync(keys.Checkpoint, cancellationToken).ConfigureAwait(false);
                logger.HeldDropped(dropped.Count);
                break;
            case { Kind: StateRequestKind.PutBack, Time: { } time } when periods?.PutBack(time) == true:
                await keys.CommitAsync(keys.Checkpoint, cancellationToken).ConfigureAwait(false);
                logger.ClockPutBack(time);
                break;
        }
    }
}
