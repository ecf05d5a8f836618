using QcdMdp.Hosting.Transport;

namespace QcdMdp.Nats.Delivery;

/// <summary>Publishes a batch: its decisions to one stream, then its rejected messages to another.</summary>
internal sealed class OutcomePublisher
{
    private readonly OutputClaim _claim;
    private readonly bool _sharesStreams;
    private readonly Output[] _outputs;

    // Reused, since a new list for each batch would be a large object, and cause full collections.
    private readonly List<Outcome> _unstored = [];

    /// <param name="names">The streams.</param>
    /// <param name="claim">The right to publish, and the record of progress.</param>
    /// <param name="sharesStreams">True for a partition, since other partitions write to the same streams.</param>
    public OutcomePublisher(NatsNames names, OutputClaim claim, bool sharesStreams)
    {
        _claim = claim;
        OutputStream[] streams = [new(names, claim, isForDecisions: true), new(names, claim, isForDecisions: false)];
        _sharesStreams = sharesStreams;
        _outputs = [.. streams.Select(stream => new Output(stream, new ChainWriter(stream), new WaveWriter(stream)))];
    }

    /// <summary>One attempt. It may fail at any point, and is then made again, by this process or the next.</summary>
    public async Task AttemptAsync(
        IJetStream broker,
        IReadOnlyList<Outcome> outcomes,
        CancellationToken cancellationToken
    )
    {
        await _claim.EnsureHeldAsync(broker, cancellationToken).ConfigureAwait(false);

        // The input stream has been made anew, so its positions start again.
        var epoch = MessageId.EpochOf(outcomes[0].Message.Id!);
        if (_claim.Record.Epoch != epoch)
        {
            var fresh = new DeliveryRecord { Owner = _claim.Record.Owner, Epoch = epoch };
            await _claim.WriteAsync(broker, fresh, cancellationToken).ConfigureAwait(false);
        }

        foreach (var output in _outputs)
        {
            if (FindUnstored(output.Stream, outcomes))
            {
                var facts = output.Chain.TakePrepared()
                    ?? await broker.DescribeAsync(output.Stream.Name, cancellationToken).ConfigureAwait(false);
                IStreamWriter writer = NeedsWaves(facts, output.Stream.Progress) ? output.Waves : output.Chain;
                await writer.WriteAsync(broker, _unstored, facts, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Does what it can of the next attempt's work on the decisions, short of sending any.</summary>
    public Task PrepareAsync(IJetStream broker, IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        var decisions = _outputs[0];
        var isUsual = _claim.IsHeld && _claim.Record.Epoch == MessageId.EpochOf(outcomes[0].Message.Id!);
        return isUsual && FindUnstored(decisions.Stream, outcomes)
            ? decisions.Chain.PrepareAsync(broker, _unstored[^1].Number, cancellationToken)
            : Task.CompletedTask;
    }

    private bool FindUnstored(OutputStream stream, IReadOnlyList<Outcome> outcomes)
    {
        var storedThrough = stream.Progress.Through;
        _unstored.Clear();
        _unstored.AddRange(outcomes.Where(outcome => stream.Takes(outcome) && outcome.Number > storedThrough));
        return _unstored.Count > 0;
    }

    private bool NeedsWaves(StreamFacts stream, StreamProgress progress)
    {
        if (_sharesStreams || progress is { IsInDoubt: true, WentInWaves: true })
        {
            return true;
        }

        // In nats-server 2.9 each replica checks a chain for itself, and one that has once slipped refuses all the
        // rest. So a replicated stream is chained only where nothing else will do: if it keeps nothing to look at, or
        // may hold what release 1.0 left.
        return stream is { IsReplicated: true, IsEmptiedByReading: false } && progress.IsTracked;
    }

    private sealed record Output(OutputStream Stream, ChainWriter Chain, WaveWriter Waves);
}
