using System.Globalization;
using System.Text;
using QcdMdp.Hosting.Transport;
using QcdMdp.RabbitMq.Connection;
using RabbitMQ.Client;

namespace QcdMdp.RabbitMq;

/// <summary>The queue of dead letters.</summary>
/// <remarks>
/// A letter that was only handed back would lose its place, and would count towards the queue's limit on deliveries. So
/// one that stays is published to the queue anew. The letters' own times and positions give their order.
/// </remarks>
internal sealed class RabbitMqDeadLetters(RabbitMqSettings settings) : IDeadLetters
{
    /// <summary>So many copies are in the queue beside their originals, at most.</summary>
    private const int LettersAtOnce = 500;

    public Task VisitAsync(Func<DeadLetter, bool> sendAgain, CancellationToken cancellationToken) =>
        QueueSession.UseOnceAsync(
            settings,
            (session, token) => VisitAsync(session, sendAgain, token),
            cancellationToken
        );

    private static string IdOf(BasicGetResult letter) =>
        letter.BasicProperties.MessageId ?? Invariant($"{letter.DeliveryTag}");

    private static (long Time, long Position) AgeOf(BasicGetResult letter)
    {
        var sequence = letter.BasicProperties.Header(DeadLetterHeaders.Sequence);
        var position = long.TryParse(sequence, CultureInfo.InvariantCulture, out var number) ? number : 0;
        return (letter.BasicProperties.Timestamp.UnixTime, position);
    }

    // One that was not UTF-8 has grown in being decoded, and may no longer fit.
    private static string RoutingKeyOf(string? original) =>
        original is not null && Encoding.UTF8.GetByteCount(original) <= byte.MaxValue ? original : "";

    private async Task VisitAsync(
        QueueSession session,
        Func<DeadLetter, bool> sendAgain,
        CancellationToken cancellationToken
    )
    {
        var (names, channel) = (settings.Names, session.Channel);
        await channel
            .ExchangeDeclareAsync(
                names.DeadLettersAgain,
                ExchangeType.Fanout,
                durable: true,
                cancellationToken: cancellationToken
            )
            .ConfigureAwait(false);
        await channel
            .QueueBindAsync(
                names.DeadLetters,
                names.DeadLettersAgain,
                routingKey: "",
                cancellationToken: cancellationToken
            )
            .ConfigureAwait(false);
        var letters = await QueueSession
            .PeekAllAsync(channel, names.DeadLetters, cancellationToken)
            .ConfigureAwait(false);

        // A crash may have published a letter twice, and only one of those is kept or sent.
        foreach (var part in letters.OrderBy(AgeOf).GroupBy(IdOf).Chunk(LettersAtOnce))
        {
            Publication[] next = [.. part.Select(copies => Visit(copies.First(), sendAgain))];
            await session.Publisher.PublishAsync(next, cancellationToken).ConfigureAwait(false);
            foreach (var letter in part.SelectMany(copies => copies))
            {
                await channel
                    .BasicAckAsync(letter.DeliveryTag, multiple: false, cancellationToken)
                    .ConfigureAwait(false);
            }
        }
    }

    // Gives the letter's next message: to the input, or to its own queue.
    private Publication Visit(BasicGetResult letter, Func<DeadLetter, bool> sendAgain)
    {
        var properties = letter.BasicProperties;
        var id = IdOf(letter);
        if (!sendAgain(new DeadLetter(id, properties.Header(DeadLetterHeaders.Reason) ?? "", letter.Body)))
        {
            return new Publication(settings.Names.DeadLettersAgain, letter.RoutingKey, letter.Body)
            {
                Properties = new BasicProperties(properties) { MessageId = id },
            };
        }

        var again = new Publication(
            settings.Names.Input,
            RoutingKeyOf(properties.Header(DeadLetterHeaders.Subject)),
            letter.Body
        );
        again.Properties.MessageId = $"redrive-{Guid.NewGuid():N}";
        again.Properties.AddTrace(properties.Trace());
        return again;
    }
}
