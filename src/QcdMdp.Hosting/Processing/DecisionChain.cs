using System.Runtime.InteropServices;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Hosting.Processing;

/// <summary>The way of the data through a worker, from batches of work to delivered outcomes.</summary>
/// <remarks>
/// The chain is pulled, not pushed, because loading and delivering wait for other machines. So it holds no queue, and a
/// batch is not even parsed until the one before has been delivered.
/// </remarks>
internal sealed class DecisionChain(KeyCache keys, BatchDecider decider, BatchDelivery delivery)
{
    /// <summary>Gives the plan for the next batch.</summary>
    public required Func<Plan> LatestPlan { get; init; }

    /// <summary>
    /// Held from the reading of messages to their delivery, so that nothing else touches the keys or the open periods
    /// meanwhile. The last turn is never given back.
    /// </summary>
    public required SemaphoreSlim Turn { get; init; }

    /// <param name="messages">What is waiting each time. An empty list says that the source has gone quiet.</param>
    /// <param name="input">Turns messages into work.</param>
    /// <param name="abort">Gives up.</param>
    public async Task RunAsync(
        IAsyncEnumerable<IReadOnlyList<Message>> messages,
        IWorkInput input,
        CancellationToken abort
    )
    {
        await foreach (var waiting in messages.ConfigureAwait(false))
        {
            await Turn.WaitAsync(abort).ConfigureAwait(false);
            await DeliverAsync(input.ReadAsync(waiting, abort), abort).ConfigureAwait(false);

            // While messages keep coming, the next batch's commit replaces the outbox, which spares a write.
            if (waiting.Count == 0)
            {
                await keys.ClearOutboxAsync(abort).ConfigureAwait(false);
            }

            Turn.Release();
        }

        await Turn.WaitAsync(abort).ConfigureAwait(false);
        await DeliverAsync(input.FinishAsync(abort), abort).ConfigureAwait(false);
        await keys.ClearOutboxAsync(abort).ConfigureAwait(false);
    }

    // Each batch ends with its mark.
    private async Task DeliverAsync(IAsyncEnumerable<List<Work>> batches, CancellationToken abort)
    {
        await foreach (var batch in batches.ConfigureAwait(false))
        {
            keys.Follow(LatestPlan());
            var named = batch.Select(work => work.Observation.Key).Where(key => key is not null);
            await keys.LoadAsync(named, abort).ConfigureAwait(false);
            var outcomes = decider.Decide(CollectionsMarshal.AsSpan(batch)[..^1]);
            await delivery.DeliverAsync(outcomes, batch[^1].Message, abort).ConfigureAwait(false);
        }
    }
}
