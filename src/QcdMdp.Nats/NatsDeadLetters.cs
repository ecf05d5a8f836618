using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using QcdMdp.Hosting.Transport;
using QcdMdp.Nats.Connection;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Nats;

/// <summary>The stream of dead letters.</summary>
internal sealed class NatsDeadLetters(BrokerContext context) : IDeadLetters
{
    public Task VisitAsync(Func<DeadLetter, bool> sendAgain, CancellationToken cancellationToken) =>
        ShortConnection.UseAsync(context, jetStream => VisitAsync(jetStream, sendAgain, cancellationToken));

    private async Task VisitAsync(
        NatsJSContext jetStream,
        Func<DeadLetter, bool> sendAgain,
        CancellationToken cancellationToken
    )
    {
        var stream = await jetStream
            .GetStreamAsync(context.Names.DeadLetterStream, cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        await ShortConnection.ReadAsync(stream, from: 1, VisitOneAsync, cancellationToken).ConfigureAwait(false);

        async Task VisitOneAsync(INatsJSMsg<byte[]> message)
        {
            var sequence = message.Metadata.GetValueOrDefault().Sequence.Stream;
            string? Header(string name) => message.Headers?[name].FirstOrDefault();
            var id = MessageId.OriginalOf(Header(PublishWindow.IdHeader) ?? Invariant($"{sequence}"));
            var letter = new DeadLetter(id, Header(DeadLetterHeaders.Reason) ?? "", message.Data)
            {
                IsTruncated = Header(DeadLetterHeaders.TruncatedFrom) is not null,
            };
            if (!sendAgain(letter))
            {
                return;
            }

            // The id keeps a second try, after one that failed before the removal, from sending it twice.
            var options = new NatsJSPubOpts { MsgId = $"redrive-{id}" };
            var subject = context.Names.Input + message.Subject[context.Names.DeadLetters.Length..];
            var headers = Header(TraceContext.ParentHeader) is { } parent
                ? new NatsHeaders { [TraceContext.ParentHeader] = parent }
                : null;
            var receipt = await jetStream
                .PublishAsync(
                    subject,
                    letter.Body,
                    opts: options,
                    headers: headers,
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false);
            if (receipt.Error is { } error)
            {
                throw new NatsJSApiException(error);
            }

            var removal = new StreamMsgDeleteRequest { Seq = sequence, NoErase = true };
            await stream.DeleteMessageAsync(removal, cancellationToken).ConfigureAwait(false);
        }
    }
}
