using QcdMdp.Hosting.Transport;

namespace QcdMdp.Nats.Delivery;

/// <summary>Publishes a batch: its decisions to one stream, then its rejected messages to another.</summary>
internal sealed class OutcomePublisher
{
    private readonly OutputClaim _claim;
    private readonly (OutputStream Stream, IStreamWriter Writer)[] _outputs;

    /// <param name="names">The streams.</param>
    /// <param name="claim">The right to publish, and the record of progress.</param>
    /// <param name="sharesStreams">True for a partition, since other partitions write to the same streams.</param>
    public OutcomePublisher(NatsNames names, OutputClaim claim, bool sharesStreams)
    {
        _claim = claim;
        OutputStream[] streams = [new(names, claim, isForDecisions: true), new(names, claim, isForDecisions: false)];
        IStreamWriter WriterOf(OutputStream stream) => sharesStreams ? new WaveWriter(stream) : new ChainWriter(stream);
        _outputs = [.. streams.Select(stream => (stream, WriterOf(stream)))];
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

        foreach (var (stream, writer) in _outputs)
        {
            var storedThrough = stream.Progress.Through;
            var unstored = outcomes
                .Where(outcome => stream.Takes(outcome) && outcome.Message.Position > storedThrough)
                .ToList();
            if (unstored.Count > 0)
            {
                await writer.WriteAsync(broker, unstored, cancellationToken).ConfigureAwait(false);
            }
        }
    }
}
