using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using QcdMdp.Nats.Connection;

namespace QcdMdp.Nats.Input;

/// <summary>One consumer's deliveries, for as long as they come each once and with none missing.</summary>
/// <param name="consumer">A consumer that has delivered nothing yet.</param>
/// <param name="whenIdle">Called now and then while nothing comes.</param>
/// <param name="cancellationToken">Ends the feed.</param>
internal sealed class ConsumerFeed(INatsJSConsumer consumer, Action whenIdle, CancellationToken cancellationToken)
{
    /// <summary>More than the inbox and a batch in hand, so that it is the worker that holds the broker back.</summary>
    private const int MostUnacknowledged = 32_768;

    /// <summary>
    /// Checks in a row that must find messages waiting, with none delivered, before the consumer is given up.
    /// </summary>
    private const int ChecksUntilStalled = 3;

    private static readonly TimeSpan IdleCheckInterval = TimeSpan.FromSeconds(1);

    private readonly IAsyncEnumerator<INatsJSMsg<byte[]>> _deliveries = consumer
        .ConsumeAsync<byte[]>(opts: Pulls.For(consumer), cancellationToken: cancellationToken)
        .GetAsyncEnumerator(cancellationToken);
    private long _taken;

    /// <summary>Why the feed has ended.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>
    /// A consumer that is cheap to lose: the broker keeps it in one server's memory, and drops it if unused.
    /// </summary>
    public static ConsumerConfig Configure(long after, string? filterSubject) =>
        new($"qcdmdp-reader-{Guid.NewGuid():N}")
        {
            DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
            OptStartSeq = (ulong)after + 1,
            FilterSubject = filterSubject,
            AckPolicy = ConsumerConfigAckPolicy.All,
            AckWait = TimeSpan.FromDays(1),
            MaxAckPending = MostUnacknowledged,
            InactiveThreshold = TimeSpan.FromMinutes(1),
            MemStorage = true,
            NumReplicas = 1,
        };

    /// <summary>Creates a consumer, with as many unacknowledged messages as the account allows.</summary>
    public static async Task<INatsJSConsumer> CreateAsync(
        INatsJSStream stream,
        ConsumerConfig settings,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return await stream.CreateOrUpdateConsumerAsync(settings, cancellationToken).ConfigureAwait(false);
        }
        catch (NatsJSApiException e)
            when (e.Error.ErrCode == JetStreamErrors.TooManyUnacknowledged && settings.MaxAckPending > 1)
        {
            var fewer = settings with { MaxAckPending = settings.MaxAckPending / 2 };
            return await CreateAsync(stream, fewer, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>The next delivery, or null after a failure.</summary>
    public async ValueTask<(INatsJSMsg<byte[]> Delivery, DeliveryFacts Facts)?> TryTakeAsync()
    {
        try
        {
            var next = _deliveries.MoveNextAsync();
            var hasNext = next.IsCompleted
                ? await next.ConfigureAwait(false)
                : await WaitWatchfullyAsync(next.AsTask()).ConfigureAwait(false);
            if (!hasNext)
            {
                throw new OperationCanceledException();
            }

            _taken++;
            var delivery = _deliveries.Current;
            return DeliveryFacts.Read(delivery.ReplyTo) is { TimesDelivered: 1 } facts && facts.Number == _taken
                ? (delivery, facts)
                : throw new NatsException("a delivery was missed");
        }
        catch (Exception e) when (BrokerLink.IsOutage(e))
        {
            Failure = e;
            return null;
        }
    }

    // A consumer that was deleted, or whose server has gone, just stays silent. So silence is looked into.
    private async Task<bool> WaitWatchfullyAsync(Task<bool> next)
    {
        var stalledChecks = 0;
        while (stalledChecks < ChecksUntilStalled)
        {
            await ((Task)next.WaitAsync(IdleCheckInterval, cancellationToken)).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing
            );
            cancellationToken.ThrowIfCancellationRequested();
            if (next.IsCompleted)
            {
                return await next.ConfigureAwait(false);
            }

            whenIdle();
            await consumer.RefreshAsync(cancellationToken).ConfigureAwait(false);
            var info = consumer.Info;
            var hasWaitingMessages =
                info.NumPending > 0 && (info.NumAckPending == 0 || info.NumAckPending < info.Config.MaxAckPending);
            stalledChecks = hasWaitingMessages || (long)info.Delivered.ConsumerSeq > _taken ? stalledChecks + 1 : 0;
        }

        return next.IsCompleted ? await next.ConfigureAwait(false) : throw new NatsException("deliveries have stopped");
    }
}
