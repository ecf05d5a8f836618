using System.Runtime.CompilerServices;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Nats;

/// <summary>
/// Reads the input stream, or one partition of it. The worker's store says where to start, not the broker: each connection makes a
/// new consumer there, so nothing is ever redelivered out of order.
/// </summary>
internal sealed class JetStreamSource(NatsSettings settings, Health health, int? partition = null)
    : IObservationSource,
        IAsyncDisposable
{
    // By count, not bytes: nats-server 2.9 skips a delivery number whenever a pull runs out of bytes.
    private static readonly NatsJSConsumeOpts Pull = new()
    {
        MaxMsgs = 2000,
        Expires = TimeSpan.FromSeconds(5),
        IdleHeartbeat = TimeSpan.FromSeconds(2),
    };

    private readonly BrokerLink _link = new(
        settings,
        health,
        partition is null ? "The broker's input" : Invariant($"The broker's input for partition {partition}")
    );
    private readonly string _prefix = partition is null ? "qcdmdp-all-" : Invariant($"qcdmdp-p{partition}-");
    private BrokerLink.Session? _reading;
    private string? _epoch;

    public async ValueTask<string?> OpenAsync(CancellationToken cancellationToken)
    {
        _epoch = await _link
            .RetryAsync(
                async (session, token) =>
                    await Epoch
                        .OfAsync(
                            await session
                                .JetStream.GetStreamAsync(Subjects.InStream, null, token)
                                .ConfigureAwait(false),
                            token
                        )
                        .ConfigureAwait(false),
                cancellationToken
            )
            .ConfigureAwait(false);
        return $"{Subjects.InStream} {_epoch}";
    }

    public async IAsyncEnumerable<Message> ReadAsync(
        long after,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        while (true)
        {
            var consumer = await _link
                .RetryAsync((session, token) => CreateConsumerAsync(session, after, token), cancellationToken)
                .ConfigureAwait(false);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, _reading!.Broken);
            var messages = consumer.ConsumeAsync<byte[]>(null, Pull, either.Token).GetAsyncEnumerator(either.Token);
            Exception failure;
            for (var expected = 1UL; ; expected++)
            {
                Message message;
                try
                {
                    var next = messages.MoveNextAsync();
                    if (
                        !(
                            next.IsCompleted
                                ? await next.ConfigureAwait(false)
                                : await next.AsTask().WaitAsync(either.Token).ConfigureAwait(false)
                        )
                    )
                    {
                        throw new OperationCanceledException();
                    }
                    message = Unwrap(messages.Current, expected);
                }
                catch (Exception e) when (BrokerLink.IsOutage(e))
                {
                    failure = e;
                    break;
                }

                after = message.Position;
                yield return message;
            }

            // The subscription ends with its connection. Ending it first would wait on a broker that may be gone.
            await _link.DropAsync(failure, cancellationToken).ConfigureAwait(false);
        }
    }

    public async ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken)
    {
        try
        {
            if (_reading is { Broken.IsCancellationRequested: false } session)
            {
                await session
                    .Connection.PublishAsync(((Envelope)message.Envelope!).ReplyTo, cancellationToken: session.Broken)
                    .ConfigureAwait(false);
            }
        }
        catch (Exception e) when (BrokerLink.IsOutage(e))
        {
            // The next consumer starts after this message anyway.
        }
    }

    public ValueTask DisposeAsync() => _link.DisposeAsync();

    private Message Unwrap(INatsJSMsg<byte[]> message, ulong expected) =>
        message.Metadata is { NumDelivered: 1 } about && about.Sequence.Consumer == expected
            ? new Message((long)about.Sequence.Stream, message.Data)
            {
                Envelope = new Envelope(_epoch!, message.Subject, message.ReplyTo!),
                Lag = (long)about.NumPending,
            }
            : throw new NatsException("a delivery was missed");

    private async ValueTask<INatsJSConsumer> CreateConsumerAsync(
        BrokerLink.Session session,
        long after,
        CancellationToken cancellationToken
    )
    {
        var stream = await session
            .JetStream.GetStreamAsync(Subjects.InStream, null, cancellationToken)
            .ConfigureAwait(false);
        if (await Epoch.OfAsync(stream, cancellationToken).ConfigureAwait(false) != _epoch)
        {
            throw new IOException(
                $"The stream {Subjects.InStream} has been deleted and made anew. Start the worker again, and it reads the new one from its start."
            );
        }
        if (stream.Info.State.LastSeq < (ulong)after)
        {
            throw NatsSettings.Refusal(
                Invariant(
                    $"The stream {Subjects.InStream} ends at message {stream.Info.State.LastSeq}, but the stored state has seen {after}, so the broker has lost messages. "
                )
                    + "Copy out any that are newer than the loss, delete the stream and send them again. The keys keep their state."
            );
        }

        if (after > 0 && stream.Info.State.FirstSeq > (ulong)after + 1)
        {
            health.Missed(Subjects.InStream, after + 1, (long)stream.Info.State.FirstSeq - 1);
        }

        // A name of its own, so that an earlier owner who wakes from a freeze cannot pull from it.
        await foreach (var name in stream.ListConsumerNamesAsync(cancellationToken).ConfigureAwait(false))
        {
            if (name.StartsWith(_prefix, StringComparison.Ordinal))
            {
                await stream.DeleteConsumerAsync(name, cancellationToken).ConfigureAwait(false);
            }
        }

        _reading = session;
        return await stream
            .CreateOrUpdateConsumerAsync(
                new ConsumerConfig(_prefix + Guid.NewGuid().ToString("N")[..12])
                {
                    DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
                    OptStartSeq = (ulong)after + 1,
                    FilterSubject = partition is null ? null : Invariant($"{Subjects.Partitioned}{partition}.>"),
                    AckPolicy = ConsumerConfigAckPolicy.All,
                    AckWait = TimeSpan.FromDays(1),
                    MaxAckPending = 32_768,
                },
                cancellationToken
            )
            .ConfigureAwait(false);
    }
}
