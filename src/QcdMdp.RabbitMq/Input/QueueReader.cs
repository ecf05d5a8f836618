using System.Runtime.CompilerServices;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Transport;
using QcdMdp.RabbitMq.Connection;
using RabbitMQ.Client;

namespace QcdMdp.RabbitMq.Input;

/// <summary>
/// Reads the input queue as a log: it numbers the messages, and passes over those that come a second time.
/// </summary>
internal sealed class QueueReader(
    RabbitMqSettings settings,
    WorkerHealth health,
    WorkerTurn turn,
    RecentMessages recent
) : IAsyncDisposable
{
    /// <summary>How often the broker is asked for the queue's length.</summary>
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(1);

    /// <summary>
    /// A new consumer has the waiting messages within milliseconds. This allows for a broker that is busy.
    /// </summary>
    private static readonly TimeSpan TimeToRedeliver = TimeSpan.FromSeconds(3);

    private readonly QueueLink _link = new(settings, health, "The broker's input");
    private volatile PendingAcknowledgements? _pending;

    // The last position that the worker has finished with.
    private long _finished;
    private long _queueLength;

    /// <summary>Makes the id of an outcome that has had none, from its message's position.</summary>
    public required Func<long, string> IdOf { get; init; }

    public Task ConnectAsync(CancellationToken cancellationToken) =>
        _link.RetryAsync((_, _) => Task.CompletedTask, cancellationToken);

    public async IAsyncEnumerable<Message> ReadAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        Interlocked.Exchange(ref _finished, Math.Max(_finished, recent.Last));
        while (true)
        {
            var tenure = await turn.HoldAsync(cancellationToken).ConfigureAwait(false);
            QueueFeed? feed = null;
            var session = await _link
                .RetryAsync((open, token) => SubscribeAsync(open, feed = new QueueFeed(open), token), cancellationToken)
                .ConfigureAwait(false);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(
                cancellationToken,
                session.Broken,
                tenure.Session.Broken
            );
            _pending = new PendingAcknowledgements(session);
            var counted = recent.MayComeAgain();
            while (await TakeAsync(feed!, tenure, either.Token).ConfigureAwait(false) is { } delivery)
            {
                var fingerprint = RecentMessages.FingerprintOf(delivery.RoutingKey, delivery.MessageId, delivery.Body);
                if (delivery.MayBeRepeat && counted.GetValueOrDefault(fingerprint) > 0)
                {
                    // Its first copy may not have been committed yet, so it waits for all that has been taken.
                    counted[fingerprint]--;
                    tenure.NoteCameAgain(fingerprint);
                    _pending.Add(delivery.Tag, recent.Last);
                    await _pending.ReleaseAsync(Interlocked.Read(ref _finished)).ConfigureAwait(false);
                    continue;
                }

                // What has been taken before comes first, so all of that has now been seen.
                tenure.Settle();
                var position = recent.Add(fingerprint);
                _pending.Add(delivery.Tag, position);
                yield return new Message(position, delivery.Body)
                {
                    Id = (delivery.MayBeRepeat ? tenure.TakeEarlierId(fingerprint) : null) ?? IdOf(position),
                    Address = delivery.RoutingKey,
                    Trace = delivery.Trace,
                    Lag = Interlocked.Read(ref _queueLength),
                };
            }

            await _link.DropAsync(new OperationCanceledException(), cancellationToken).ConfigureAwait(false);
        }
    }

    public Task AcknowledgeAsync(long position)
    {
        Interlocked.Exchange(ref _finished, Math.Max(_finished, position));
        return _pending?.ReleaseAsync(position) ?? Task.CompletedTask;
    }

    public async ValueTask DisposeAsync()
    {
        await _link.DisposeAsync().ConfigureAwait(false);
        _pending?.Dispose();
    }

    // Null once the connection has broken, or the reading is to stop.
    private static async ValueTask<Delivery?> TakeAsync(
        QueueFeed feed,
        Tenure tenure,
        CancellationToken cancellationToken
    )
    {
        try
        {
            if (!tenure.Settled.IsCompleted && !feed.Deliveries.TryPeek(out _))
            {
                // A queue that stays silent has nothing more to give again.
                var more = feed.Deliveries.WaitToReadAsync(cancellationToken).AsTask();
                if (
                    await Task.WhenAny(more, Task.Delay(TimeToRedeliver, cancellationToken)).ConfigureAwait(false)
                    != more
                )
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    tenure.Settle();
                }
            }

            return await feed.Deliveries.ReadAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private async Task SubscribeAsync(QueueSession session, QueueFeed feed, CancellationToken cancellationToken)
    {
        var channel = session.Channel;
        await channel
            .BasicQosAsync(prefetchSize: 0, RecentMessages.Window, global: false, cancellationToken)
            .ConfigureAwait(false);
        await channel
            .BasicConsumeAsync(settings.Names.Input, autoAck: false, feed, cancellationToken)
            .ConfigureAwait(false);
        _ = WatchLengthAsync(session);
    }

    private async Task WatchLengthAsync(QueueSession session)
    {
        try
        {
            while (true)
            {
                await Task.Delay(LookInterval, session.Broken).ConfigureAwait(false);
                var queue = await session
                    .Channel.QueueDeclarePassiveAsync(settings.Names.Input, session.Broken)
                    .ConfigureAwait(false);
                Interlocked.Exchange(ref _queueLength, queue.MessageCount);
            }
        }
        catch (Exception e) when (QueueSession.IsOutage(e))
        {
            await session.BreakAsync(QueueSession.Describe(e, session)).ConfigureAwait(false);
        }
    }
}
