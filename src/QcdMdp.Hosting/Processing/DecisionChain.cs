using System.Runtime.CompilerServices;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting.Processing;

/// <summary>The way of the data through a worker, from batches of work to delivered outcomes.</summary>
/// <remarks>
/// The chain is pulled, not pushed, because loading and delivering wait for other machines. So it holds no queue, and a
/// batch is not even parsed until the one before has been delivered.
/// </remarks>
internal sealed class DecisionChain(KeyCache keys, BatchDelivery delivery, ControlOptions options)
{
    /// <summary>Says whether no further batch is waiting.</summary>
    public required Func<bool> IsIdle { get; init; }

    /// <summary>Gives the plan for the next batch.</summary>
    public required Func<Plan> LatestPlan { get; init; }

    /// <summary>
    /// Held from the reading of messages to their delivery, so that nothing else touches the keys or the open periods
    /// meanwhile.
    /// </summary>
    public required SemaphoreSlim Turn { get; init; }

    public async Task RunAsync(
        IAsyncEnumerable<IReadOnlyList<Message>> messages,
        IWorkInput input,
        CancellationToken abort
    )
    {
        var results = InTurns(messages, input, abort)
            .Select((List<Work> batch, CancellationToken _) => LoadKeysAsync(batch, abort))
            .SelectMany(batch => batch)
            .Control(keys.Controllers, work => work.Observation, options);

        await foreach (var (outcomes, last) in GatherBatches(results, CancellationToken.None).ConfigureAwait(false))
        {
            await delivery.DeliverAsync(outcomes, last, abort).ConfigureAwait(false);
        }

        await keys.ClearOutboxAsync(abort).ConfigureAwait(false);
    }

    // The list is reused for the next batch.
    private static async IAsyncEnumerable<(List<Outcome> Outcomes, Message Last)> GatherBatches(
        IAsyncEnumerable<ControlResult<Work>> results,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var outcomes = new List<Outcome>();
        await foreach (
            var (work, decision, notice) in results.WithCancellation(cancellationToken).ConfigureAwait(false)
        )
        {
            if (work.IsEnd)
            {
                yield return (outcomes, work.Message);
                outcomes.Clear();
            }
            else if (!work.Observation.Retire || notice is not null || work.Problem is not null)
            {
                // Only a key's retirement has no outcome.
                outcomes.Add(work.ToOutcome(decision, notice));
            }
        }
    }

    // It carries on after a batch only once that has been delivered. The last turn is never given back.
    private async IAsyncEnumerable<List<Work>> InTurns(
        IAsyncEnumerable<IReadOnlyList<Message>> messages,
        IWorkInput input,
        [EnumeratorCancellation] CancellationToken abort
    )
    {
        await foreach (var waiting in messages.ConfigureAwait(false))
        {
            await Turn.WaitAsync(abort).ConfigureAwait(false);
            await foreach (var batch in input.ReadAsync(waiting, abort).ConfigureAwait(false))
            {
                yield return batch;
            }

            // Under load the next batch's commit replaces the outbox, which spares a write.
            if (IsIdle())
            {
                await keys.ClearOutboxAsync(abort).ConfigureAwait(false);
            }

            Turn.Release();
        }

        await Turn.WaitAsync(abort).ConfigureAwait(false);
        await foreach (var batch in input.FinishAsync(abort).ConfigureAwait(false))
        {
            yield return batch;
        }
    }

    private async ValueTask<List<Work>> LoadKeysAsync(List<Work> batch, CancellationToken abort)
    {
        keys.Follow(LatestPlan());
        var named = batch.Select(work => work.Observation.Key).Where(key => key is not null);
        await keys.LoadAsync(named, abort).ConfigureAwait(false);
        return batch;
    }
}
