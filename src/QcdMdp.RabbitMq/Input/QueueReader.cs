using System.Runtime.CompilerServices;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Transport;
using QcdMdp.RabbitMq.Connection;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace QcdMdp.RabbitMq.Input;

/// <summary>
/// Reads the input queue as a log: it numbers the messages, and passes over those that come a second time.
/// </summary>
internal sealed class QueueReader(RabbitMqSettings settings, WorkerHealth health, Func<long, string> idOf)
    : IAsyncDisposable
{
    private const string Turn = "This worker's turn on the input";

    /// <summary>How often the broker is asked for the queue's length, or by a standby for its turn.</summary>
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(1);

    private readonly QueueLink _link = new(settings, health, "The broker's input");
    private volatile PendingAcknowledgements? _pending;

    // The last position that the worker has finished with.
    private long _finished;
    private long _queueLength;

    public RecentMessages Recent { get; } = new();

    public Task ConnectAsync(CancellationToken cancellationToken) =>
        _link.RetryAsync((_, _) => Task.CompletedTask, cancellationToken);

    public async IAsyncEnumerable<Message> ReadAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        Interlocked.Exchange(ref _finished, Math.Max(_finished, Recent.Last));
        while (true)
        {
            QueueFeed? feed = null;
            var session = await _link
                .RetryAsync((open, token) => SubscribeAsync(open, feed = new QueueFeed(open), token), cancellationToken)
                .ConfigureAwait(false);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, session.Broken);
            var pending = _pending = new PendingAcknowledgements(session);
            var counted = Recent.MayComeAgain();
            while (await TakeAsync(feed!, either.Token).ConfigureAwait(false) is { } delivery)
            {
                var fingerprint = RecentMessages.FingerprintOf(delivery.RoutingKey, delivery.MessageId, delivery.Body);
                if (delivery.MayBeRepeat && counted.GetValueOrDefault(fingerprint) > 0)
                {
                    // Its first copy may not have been committed yet, so it waits for all that has been taken.
                    counted[fingerprint]--;
                    pending.Add(delivery.Tag, Recent.Last);
                    await pending.ReleaseAsync(Interlocked.Read(ref _finished)).ConfigureAwait(false);
                    continue;
                }

                var position = Recent.Add(fingerprint);
                pending.Add(delivery.Tag, position);
                yield return new Message(position, delivery.Body)
                {
                    Id = idOf(position),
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
        health.Forget(Turn);
    }

    // Null once the connection has broken, or the reading is to stop.
    private static async ValueTask<Delivery?> TakeAsync(QueueFeed feed, CancellationToken cancellationToken)
    {
        try
        {
            return await feed.Deliveries.ReadAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private async Task SubscribeAsync(QueueSession session, QueueFeed feed, CancellationToken cancellationToken)
    {
        while (!await TryTakeTurnAsync(session, cancellationToken).ConfigureAwait(false))
        {
            health.ReportDown(
                Turn,
                "another worker is at work on this queue, so this one waits as a standby. It will take over with "
                    + "only the state that it has itself."
            );
            await Task.Delay(LookInterval, cancellationToken).ConfigureAwait(false);
        }

        health.ReportUp(Turn);
        var channel = session.Channel;
        await channel
            .BasicQosAsync(prefetchSize: 0, RecentMessages.Window, global: false, cancellationToken)
            .ConfigureAwait(false);
        await channel
            .BasicConsumeAsync(settings.Names.Input, autoAck: false, feed, cancellationToken)
            .ConfigureAwait(false);
        _ = WatchLengthAsync(session);
    }

    /// <summary>
    /// The broker does not tell a consumer whether it is the single active one. It does let only one connection have an
    /// exclusive queue, which it removes with that connection, so workers take turns by declaring one.
    /// </summary>
    private async Task<bool> TryTakeTurnAsync(QueueSession session, CancellationToken cancellationToken)
    {
        // A refusal closes the channel that it came on, so the session's own is not used.
        var channel = await session.Connection.CreateChannelAsync(null, cancellationToken).ConfigureAwait(false);
        await using var closing = channel.ConfigureAwait(false);
        try
        {
            await channel
                .QueueDeclareAsync(
                    settings.Names.Turn,
                    durable: false,
                    exclusive: true,
                    autoDelete: false,
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false);
            return true;
        }
        catch (OperationInterruptedException e) when (e.ShutdownReason?.ReplyCode == Constants.ResourceLocked)
        {
            return false;
        }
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
