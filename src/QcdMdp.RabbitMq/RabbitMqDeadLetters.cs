using System.Text;
using QcdMdp.Hosting.Transport;
using QcdMdp.RabbitMq.Connection;

namespace QcdMdp.RabbitMq;

/// <summary>
/// The queue of dead letters. Those that are not acknowledged go back into it when the connection closes.
/// </summary>
internal sealed class RabbitMqDeadLetters(RabbitMqSettings settings) : IDeadLetters
{
    public Task VisitAsync(Func<DeadLetter, bool> sendAgain, CancellationToken cancellationToken) =>
        QueueSession.UseOnceAsync(
            settings,
            (session, token) => VisitAsync(session, sendAgain, token),
            cancellationToken
        );

    private async Task VisitAsync(
        QueueSession session,
        Func<DeadLetter, bool> sendAgain,
        CancellationToken cancellationToken
    )
    {
        var names = settings.Names;
        var channel = session.Channel;
        var queue = await channel.QueueDeclarePassiveAsync(names.DeadLetters, cancellationToken).ConfigureAwait(false);

        // A crash may have published a letter twice, and it must be sent again only once.
        var wasSentById = new Dictionary<string, bool>();
        for (var left = queue.MessageCount; left > 0; left--)
        {
            if (
                await channel.BasicGetAsync(names.DeadLetters, autoAck: false, cancellationToken).ConfigureAwait(false)
                is not { } message
            )
            {
                break;
            }

            var properties = message.BasicProperties;
            var id = properties.MessageId ?? Invariant($"{message.DeliveryTag}");
            if (!wasSentById.TryGetValue(id, out var wasSent))
            {
                var letter = new DeadLetter(
                    id,
                    properties.Header(DeadLetterHeaders.Reason) ?? "",
                    message.Body.ToArray()
                );
                wasSentById[id] = wasSent = sendAgain(letter);
                if (wasSent)
                {
                    var again = new Publication(
                        names.Input,
                        RoutingKeyOf(properties.Header(DeadLetterHeaders.Subject)),
                        letter.Body
                    );
                    again.Properties.MessageId = $"redrive-{Guid.NewGuid():N}";
                    again.Properties.AddTrace(properties.Trace());
                    await session.Publisher.PublishAsync([again], cancellationToken).ConfigureAwait(false);
                }
            }

            if (wasSent)
            {
                await channel
                    .BasicAckAsync(message.DeliveryTag, multiple: false, cancellationToken)
                    .ConfigureAwait(false);
            }
        }
    }

    // One that was not UTF-8 has grown in being decoded, and may no longer fit.
    private static string RoutingKeyOf(string? original) =>
        original is not null && Encoding.UTF8.GetByteCount(original) <= byte.MaxValue ? original : "";
}
