using System.Reactive.Concurrency;
using Microsoft.Extensions.Logging;
using QcdMdp.Hosting.State;

namespace QcdMdp.Hosting.Processing;

/// <summary>Carries out the resets that wait in a store.</summary>
/// <param name="requests">The store.</param>
/// <param name="keys">Its keys.</param>
/// <param name="turn">Held by whoever uses either: a batch, from its loading to its delivery, or this.</param>
/// <param name="logger">Told of each reset.</param>
internal sealed class KeyResets(IResetRequests requests, KeyCache keys, SemaphoreSlim turn, ILogger logger)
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
            var named = await requests.ReadRequestsAsync(cancellationToken).ConfigureAwait(false);
            if (named.Count == 0)
            {
                return;
            }

            await keys.ResetAsync(named, cancellationToken).ConfigureAwait(false);
            await requests.RemoveRequestsAsync(named, cancellationToken).ConfigureAwait(false);
            foreach (var key in named.Select(key => MessageText.Quote(key)))
            {
                logger.KeyReset(key);
            }
        }
        finally
        {
            turn.Release();
        }
    }
}
