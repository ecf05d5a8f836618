using QcdMdp.Hosting.Transport;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Delivery.Tests;

/// <summary>The product's claim and publisher on a fake broker, retried as <c>NatsTransport</c> retries them.</summary>
internal sealed class PresentSink(FakeBroker broker, string workerId, int? partition) : IDecisionSink
{
    /// <summary>Far more than a schedule's faults can cause.</summary>
    private const int MostAttempts = 500;

    private readonly OutputClaim _claim = new(FakeBroker.Names, workerId, partition);
    private OutcomePublisher _publisher;

    /// <summary>Says whether the claim is checked before the next call, as it is every second.</summary>
    public Func<bool> Pauses { get; init; } = () => true;

    public static async Task RetryAsync(Func<Task> attempt)
    {
        for (var attempts = 0; attempts < MostAttempts; attempts++)
        {
            try
            {
                await attempt();
                return;
            }
            catch (TryAgainException)
            {
                // No time need pass.
            }
        }

        Assert.Fail("The worker has stalled.");
    }

    public async ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        if (_publisher is null)
        {
            await RetryAsync(() => _claim.TakeAsync(broker, Schedule.Epoch, acknowledged: 0, cancellationToken));
            _publisher = new OutcomePublisher(FakeBroker.Names, _claim, sharesStreams: partition is not null);
        }

        await RetryAsync(() => _publisher.AttemptAsync(broker, outcomes, cancellationToken));
        await MayCheckClaimAsync(cancellationToken);
    }

    public async ValueTask PrepareAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        if (_publisher is not null && partition is null)
        {
            await RetryAsync(() => _publisher.PrepareAsync(broker, outcomes, cancellationToken));
            await MayCheckClaimAsync(cancellationToken);
        }
    }

    private Task MayCheckClaimAsync(CancellationToken cancellationToken) =>
        partition is null && Pauses()
            ? RetryAsync(() => _claim.RefreshAsync(broker, cancellationToken))
            : Task.CompletedTask;
}
