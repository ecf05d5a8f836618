using Microsoft.Extensions.Logging;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using QcdMdp.Nats.Connection;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Nats.Input;

/// <summary>
/// Passes on the messages that no partition would read, since their subject has a dot in its last part, as that of the
/// key <c>cola-1.5L</c> does. Each is sent to the input again, under its partition's subject.
/// </summary>
/// <remarks>
/// The broker remembers how far this has got, and gives one message at a time. That keeps them in order.
/// </remarks>
internal sealed partial class DottedSubjects(BrokerContext context, int partitions)
{
    private const string ConsumerName = "qcdmdp-dotted";

    /// <summary>How long a message that a lost worker had in hand holds the others up.</summary>
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(5);

    private bool _hasWarned;

    /// <summary>Runs until it is cancelled.</summary>
    /// <param name="epoch">The input stream's epoch.</param>
    /// <param name="answered">How far a lone worker had got on the same stream.</param>
    /// <param name="cancellationToken">Ends it.</param>
    public async Task RunAsync(string epoch, long answered, CancellationToken cancellationToken)
    {
        var link = new BrokerLink(context, "The broker's subjects with dots");
        await using var owned = link.ConfigureAwait(false);
        while (true)
        {
            await link.RetryAsync(ForwardWaitingAsync, cancellationToken).ConfigureAwait(false);
        }

        async Task ForwardWaitingAsync(BrokerSession session, CancellationToken token)
        {
            var consumer = await OpenConsumerAsync(session.JetStream, answered, token).ConfigureAwait(false);
            var wait = new NatsJSNextOpts { Expires = AnswerTime };
            while (
                await consumer.NextAsync<byte[]>(opts: wait, cancellationToken: token).ConfigureAwait(false)
                    is { } message
            )
            {
                await ForwardAsync(session, message, epoch, token).ConfigureAwait(false);
            }
        }
    }

    [LoggerMessage(
        32,
        LogLevel.Warning,
        "The subject {Subject} has a dot in its key, so it belongs to no partition. Such messages are passed "
            + "on one at a "
            + "time, which is slow. Write a key's dots as %2E."
    )]
    private static partial void PassedOn(ILogger logger, string subject);

    private async Task<INatsJSConsumer> OpenConsumerAsync(
        NatsJSContext jetStream,
        long answered,
        CancellationToken cancellationToken
    )
    {
        var input = context.Names.InputStream;
        try
        {
            return await jetStream.GetConsumerAsync(input, ConsumerName, cancellationToken).ConfigureAwait(false);
        }
        catch (NatsJSApiException e) when (e.Error.ErrCode == JetStreamErrors.ConsumerNotFound)
        {
            var settings = new ConsumerConfig(ConsumerName)
            {
                FilterSubject = context.Names.Input + "*.>",
                DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
                OptStartSeq = (ulong)answered + 1,
                MaxAckPending = 1,
                AckWait = AnswerTime,
            };
            return await jetStream
                .CreateOrUpdateConsumerAsync(input, settings, cancellationToken)
                .ConfigureAwait(false);
        }
    }

    private async Task ForwardAsync(
        BrokerSession session,
        INatsJSMsg<byte[]> message,
        string epoch,
        CancellationToken cancellationToken
    )
    {
        if (!_hasWarned)
        {
            _hasWarned = true;
            PassedOn(context.Logger, MessageText.Quote(message.Subject));
        }

        var position = (long)message.Metadata.GetValueOrDefault().Sequence.Stream;

        // With the new headers the broker might refuse a huge one for ever. Cut to this, it still becomes a dead
        // letter.
        var body = message.Data.AsMemory(0, Math.Min(message.Data?.Length ?? 0, ObservationRules.MaxMessageBytes + 1));
        var copy = new Publication(context.Names.PartitionedSubjectOf(message.Subject, partitions), body)
        {
            Id = MessageId.Of($"dotted-{epoch}", position),
            MoreHeaders = OutputStream.TraceHeaders(message.Headers?.Trace()),
        };
        var receipts = await session
            .Streams.PublishAsync([copy], mostInFlight: 1, cancellationToken)
            .ConfigureAwait(false);
        receipts.ThrowIfFailed();
        await message.AckAsync(cancellationToken: cancellationToken).ConfigureAwait(false);
    }
}
