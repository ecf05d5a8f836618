using System.Runtime.CompilerServices;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using QcdMdp.Hosting.Transport;
using QcdMdp.Nats.Connection;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Nats.Input;

/// <summary>
/// Reads the input stream, or one partition of it. The worker's store says where to start, not the broker: each
/// connection makes a new consumer there, so nothing is ever redelivered out of order.
/// </summary>
internal sealed class InputReader(
    BrokerLink link,
    NatsNames names,
    LostInputLog lostInput,
    int? partition,
    int partitions
) : IAsyncDisposable
{
    /// <summary>A new leader may be behind for a moment. A stream that stays behind has lost messages.</summary>
    private const int LooksAtStreamBehind = 5;

    // Release 1.0 read through a lasting consumer whose name starts like this.
    private readonly string _version1Consumer = partition is null ? "qcdmdp-all-" : Invariant($"qcdmdp-p{partition}-");
    private BrokerSession? _session;
    private string _epoch = "";
    private int _timesBehind;

    // For a partition: the last message that was stored before the broker mapped any to partitions. 0 once it is past.
    private long _lastUnmapped;

    /// <summary>The last position known to have had its outcome, from any worker. No loss before it matters.</summary>
    public long Answered { get; set; }

    /// <summary>
    /// For a lone worker whose state came from a cluster: how far each partition's keys have already got.
    /// </summary>
    public long[] PartitionPositions { get; set; } = [];

    public Task<OpenedInput> OpenAsync(CancellationToken cancellationToken) =>
        link.RetryAsync(
            async (session, token) =>
            {
                var stream = await session
                    .JetStream.GetStreamAsync(names.InputStream, cancellationToken: token)
                    .ConfigureAwait(false);
                _epoch = await InputEpoch.OfAsync(session, stream, names, token).ConfigureAwait(false);
                var acknowledged = 0L;
                foreach (var name in await Version1ConsumersAsync(stream, token).ConfigureAwait(false))
                {
                    var consumer = await stream.GetConsumerAsync(name, token).ConfigureAwait(false);
                    acknowledged = Math.Max(acknowledged, (long)consumer.Info.AckFloor.StreamSeq);
                }

                return new OpenedInput($"{names.InputStream} {_epoch}", _epoch, acknowledged);
            },
            cancellationToken
        );

    public async IAsyncEnumerable<Message> ReadAsync(
        long after,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        while (true)
        {
            var consumer = await link.RetryAsync(
                    (session, token) => StartConsumerAsync(session, after, token),
                    cancellationToken
                )
                .ConfigureAwait(false);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, _session!.Broken);
            var deliveries = new ConsumerFeed(consumer, whenIdle: lostInput.Report, either.Token);
            while (await deliveries.TryTakeAsync().ConfigureAwait(false) is var (delivery, facts))
            {
                var message = ToMessage(delivery, facts);
                NoteGap(after, message);
                after = message.Position;
                if (IsToBeDecided(message))
                {
                    yield return message;
                }
                else if (partition is null)
                {
                    // Otherwise a long run of these would use up what the broker lets go unacknowledged.
                    await AcknowledgeAsync(message).ConfigureAwait(false);
                }

                if (_lastUnmapped > 0 && after >= _lastUnmapped)
                {
                    break;
                }
            }

            // The subscription ends with its connection. Ending it first would wait on a broker that may be gone.
            await (
                deliveries.Failure is { } failure
                    ? link.DropAsync(failure, cancellationToken)
                    : link.CloseAsync().AsTask()
            ).ConfigureAwait(false);
        }
    }

    public async ValueTask AcknowledgeAsync(Message message)
    {
        try
        {
            if (message.Envelope is string replyTo && _session is { Broken.IsCancellationRequested: false } session)
            {
                await session.Connection.PublishAsync(replyTo, cancellationToken: session.Broken).ConfigureAwait(false);
            }
        }
        catch (Exception e) when (BrokerLink.IsOutage(e))
        {
            // The next consumer starts after this message anyway.
        }
    }

    public ValueTask DisposeAsync()
    {
        lostInput.Report();
        return link.DisposeAsync();
    }

    private Message ToMessage(INatsJSMsg<byte[]> delivery, DeliveryFacts facts)
    {
        return new Message(facts.Position, delivery.Data)
        {
            Id = MessageId.Of(_epoch, facts.Position),
            Address = delivery.Subject,
            Envelope = delivery.ReplyTo,
            Lag = facts.Pending,
            Received = facts.Stored,
            Trace = delivery.Headers?.Trace(),
        };
    }

    private bool IsToBeDecided(Message message)
    {
        if (_lastUnmapped > 0)
        {
            return names.PartitionOf(message.Address!, partitions) == partition;
        }

        var ahead = PartitionPositions;
        return ahead.Length == 0
            || message.Position > ahead.ElementAtOrDefault(names.PartitionOf(message.Address!, ahead.Length));
    }

    // A lone worker reads every message, so a gap is a loss. A partition's gaps are mostly other partitions' messages.
    private void NoteGap(long previous, Message message)
    {
        if (partition is null && message.Position > previous + 1)
        {
            lostInput.Add(Math.Max(previous, Answered) + 1, message.Position - 1);
        }

        if (message.Lag == 0 || lostInput.IsOverdue)
        {
            lostInput.Report();
        }
    }

    private async Task<INatsJSConsumer> StartConsumerAsync(
        BrokerSession session,
        long after,
        CancellationToken cancellationToken
    )
    {
        // A partition cannot see gaps as it reads, so it asks which messages have gone from the middle of the stream.
        var request = new StreamInfoRequest { DeletedDetails = partition is not null };
        var stream = await session
            .JetStream.GetStreamAsync(names.InputStream, request, cancellationToken)
            .ConfigureAwait(false);
        if (await InputEpoch.OfAsync(session, stream, names, cancellationToken).ConfigureAwait(false) != _epoch)
        {
            throw new IOException(
                $"The stream {names.InputStream} has been deleted and made anew. "
                    + "Start the worker again, and it reads the new one from its start."
            );
        }

        var seenThrough = Math.Max(after, Answered);
        EnsureNotBehind((long)stream.Info.State.LastSeq, seenThrough);
        lostInput.Add(seenThrough + 1, (long)stream.Info.State.FirstSeq - 1);
        foreach (var deleted in (stream.Info.State.Deleted ?? []).Select(sequence => (long)sequence).Order())
        {
            lostInput.Add(Math.Max(deleted, seenThrough + 1), deleted);
        }

        foreach (var name in await Version1ConsumersAsync(stream, cancellationToken).ConfigureAwait(false))
        {
            await stream.DeleteConsumerAsync(name, cancellationToken).ConfigureAwait(false);
        }

        _session = session;
        var settings = await ConsumerSettingsAsync(session, after, cancellationToken).ConfigureAwait(false);
        return await ConsumerFeed.CreateAsync(stream, settings, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// A backlog from before the broker's mapping is under no partition's subject. So a partition reads the whole
    /// stream to the end of that, and picks out its own messages.
    /// </summary>
    private async Task<ConsumerConfig> ConsumerSettingsAsync(
        BrokerSession session,
        long after,
        CancellationToken cancellationToken
    )
    {
        if (partition is null)
        {
            return ConsumerFeed.Configure(after, filterSubject: null);
        }

        var unmapped = await session
            .Streams.GetLastAsync(names.InputStream, names.Input + "*", cancellationToken)
            .ConfigureAwait(false);
        _lastUnmapped = unmapped?.Sequence > after ? unmapped.Sequence : 0;
        return _lastUnmapped > 0
            ? ConsumerFeed.Configure(after, filterSubject: null) with
            {
                AckPolicy = ConsumerConfigAckPolicy.None,
                MaxAckPending = -1,
            }
            : ConsumerFeed.Configure(after, Invariant($"{names.Partitioned}{partition}.>"));
    }

    private void EnsureNotBehind(long lastSequence, long seenThrough)
    {
        _timesBehind = lastSequence < seenThrough ? _timesBehind + 1 : 0;
        if (_timesBehind >= LooksAtStreamBehind)
        {
            throw SettingsReader.Refusal(
                Invariant(
                    $"The stream {names.InputStream} ends at message {lastSequence}, but the stored state has seen "
                        + $"{seenThrough}, so the broker has lost messages. Copy out any that are newer than the loss, "
                        + $"delete the stream and send them again. The keys keep their state."
                )
            );
        }

        if (_timesBehind > 0)
        {
            throw TryAgainException.Quietly();
        }
    }

    private ValueTask<List<string>> Version1ConsumersAsync(INatsJSStream stream, CancellationToken cancellationToken) =>
        stream
            .ListConsumerNamesAsync(cancellationToken)
            .Where(name => name.StartsWith(_version1Consumer, StringComparison.Ordinal))
            .ToListAsync(cancellationToken);

    /// <param name="LogName">What the worker stores its position under.</param>
    /// <param name="Epoch">The stream's <see cref="InputEpoch"/>.</param>
    /// <param name="AcknowledgedToVersion1">The last position that release 1.0 acknowledged, or 0.</param>
    internal sealed record OpenedInput(string LogName, string Epoch, long AcknowledgedToVersion1);
}
