using System.Reactive;
using System.Reactive.Concurrency;
using System.Runtime.CompilerServices;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Hosting.Processing;

/// <summary>The way of the data through a worker, from batches of messages to delivered outcomes.</summary>
/// <remarks>
/// The chain is pulled, not pushed, because loading and delivering wait for other machines. So it holds no queue, and a
/// batch is not even parsed until the one before has been delivered.
/// </remarks>
internal sealed class DecisionChain(KeyCache keys, WorkerMonitor monitor, BatchDelivery delivery)
{
    private readonly ObservationReader _reader = new();

    public TimeSpan? SilentAfter { get; init; }

    public IScheduler Scheduler { get; init; } = DefaultScheduler.Instance;

    /// <summary>Says whether no further batch is waiting.</summary>
    public required Func<bool> IsIdle { get; init; }

    public async Task RunAsync(IAsyncEnumerable<IReadOnlyList<Message>> batches, CancellationToken abort)
    {
        var options = new ControlOptions
        {
            Notices = Observer.Create<Notice>(ReportDoubt),
            SilentAfter = SilentAfter,
            Scheduler = Scheduler,
        };
        var results = batches
            .Select(Parse)
            .Select((List<ParsedMessage> batch, CancellationToken _) => LoadKeysAsync(batch, abort))
            .SelectMany(batch => batch)
            .Control(keys.Controllers, message => message.Observation, options);

        await delivery.ResendOutboxAsync(abort).ConfigureAwait(false);
        await foreach (var outcomes in GatherBatches(results, CancellationToken.None).ConfigureAwait(false))
        {
            await delivery.DeliverAsync(outcomes, abort).ConfigureAwait(false);

            // Under load the next batch's commit replaces the outbox, which spares a write.
            if (IsIdle())
            {
                await keys.ClearOutboxAsync(abort).ConfigureAwait(false);
            }
        }

        await keys.ClearOutboxAsync(abort).ConfigureAwait(false);
    }

    // The list is reused for the next batch.
    private static async IAsyncEnumerable<List<Outcome>> GatherBatches(
        IAsyncEnumerable<ControlResult<ParsedMessage>> results,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var outcomes = new List<Outcome>();
        await foreach (
            var (parsed, decision, notice) in results.WithCancellation(cancellationToken).ConfigureAwait(false)
        )
        {
            var rejection = decision is null ? parsed.Problem ?? notice!.ToString() : null;
            outcomes.Add(new Outcome(parsed.Message, decision, rejection));
            if (parsed.EndsBatch)
            {
                yield return outcomes;
                outcomes.Clear();
            }
        }
    }

    private List<ParsedMessage> Parse(IReadOnlyList<Message> batch)
    {
        var parsed = new List<ParsedMessage>(batch.Count);
        foreach (var message in batch)
        {
            var observation = message.Observation.GetValueOrDefault();
            var problem = message.Refusal;
            if (problem is null && message.Observation is null)
            {
                problem = _reader.Read(message.Body.Span, out observation);
            }

            parsed.Add(new ParsedMessage(message, observation, problem, EndsBatch: parsed.Count == batch.Count - 1));
        }

        return parsed;
    }

    private async ValueTask<List<ParsedMessage>> LoadKeysAsync(List<ParsedMessage> batch, CancellationToken abort)
    {
        var named = batch.Select(message => message.Observation.Key).Where(key => key is not null);
        await keys.LoadAsync(named, abort).ConfigureAwait(false);
        return batch;
    }

    // A message with no decision is reported through its outcome instead.
    private void ReportDoubt(Notice notice)
    {
        if (notice.Kind is not (NoticeKind.Rejected or NoticeKind.Repeated))
        {
            monitor.Noticed(notice);
        }
    }

    /// <param name="Message">The message as it came.</param>
    /// <param name="Observation">
    /// What it says. If it cannot be parsed this has no key, so the operator rejects it.
    /// </param>
    /// <param name="Problem">Why it cannot be parsed.</param>
    /// <param name="EndsBatch">True for the last of its batch.</param>
    private readonly record struct ParsedMessage(
        Message Message,
        Observation Observation,
        string? Problem,
        bool EndsBatch
    );
}
