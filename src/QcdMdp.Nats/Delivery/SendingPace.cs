namespace QcdMdp.Nats.Delivery;

/// <summary>
/// Keeps fewer messages in flight when the broker asks, and more again while it does not, as TCP does.
/// </summary>
internal sealed class SendingPace
{
    /// <summary>
    /// Enough to keep a broker busy. Sixteen partitions together stay under its default queue of 10,000.
    /// </summary>
    public const int MostInFlight = 512;

    private const int StepUp = 8;

    private int _inFlight = MostInFlight;

    public async Task<Receipts> PublishAsync(
        IJetStream broker,
        IReadOnlyList<Publication> publications,
        CancellationToken cancellationToken
    )
    {
        var receipts = await broker.PublishAsync(publications, _inFlight, cancellationToken).ConfigureAwait(false);
        if (receipts.Failure is TryAgainException { AsksToSlowDown: true })
        {
            _inFlight = Math.Max(1, _inFlight / 2);
        }
        else if (receipts.Failure is null)
        {
            _inFlight = Math.Min(MostInFlight, _inFlight + StepUp);
        }

        return receipts;
    }
}
