using System.Threading.Channels;
using RabbitMQ.Client;

namespace QcdMdp.RabbitMq.Connection;

/// <summary>
/// Publishes without waiting for each confirmation, but with at most one message in flight for each routing key. A
/// queue may refuse one message and take the next, so only that keeps a key in order.
/// </summary>
internal sealed class ConfirmWindow
{
    private readonly IChannel _channel;
    private readonly Channel<Answer> _answers = Channel.CreateUnbounded<Answer>(new() { SingleReader = true });
    private readonly SortedDictionary<ulong, Publication> _inFlight = [];
    private readonly HashSet<(string Exchange, string RoutingKey)> _busyKeys = [];

    // The broker numbers a channel's messages from 1.
    private ulong _sent;
    private bool _wasRefused;

    /// <param name="channel">A channel with confirmations on, on which nothing else publishes.</param>
    public ConfirmWindow(IChannel channel)
    {
        _channel = channel;
        channel.BasicAcksAsync += (_, answer) => Note(new(answer.DeliveryTag, answer.Multiple, IsStored: true));
        channel.BasicNacksAsync += (_, answer) => Note(new(answer.DeliveryTag, answer.Multiple, IsStored: false));

        // A message that reached no queue comes back, and is then confirmed all the same.
        channel.BasicReturnAsync += (_, returned) =>
        {
            _answers.Writer.TryComplete(new IOException($"no queue is bound to {returned.Exchange}"));
            return Task.CompletedTask;
        };
    }

    /// <summary>Sends those that are not yet confirmed, and returns once all are.</summary>
    /// <exception cref="IOException">One was refused. The connection is then of no further use.</exception>
    public async Task PublishAsync(IEnumerable<Publication> publications, CancellationToken cancellationToken)
    {
        foreach (var publication in publications.Where(publication => !publication.IsConfirmed))
        {
            while (!_wasRefused && !_busyKeys.Add((publication.Exchange, publication.RoutingKey)))
            {
                await TakeAnswerAsync(cancellationToken).ConfigureAwait(false);
            }

            if (_wasRefused)
            {
                break;
            }

            _inFlight[++_sent] = publication;
            await _channel
                .BasicPublishAsync(
                    publication.Exchange,
                    publication.RoutingKey,
                    mandatory: true,
                    publication.Properties,
                    publication.Body,
                    cancellationToken
                )
                .ConfigureAwait(false);
        }

        while (_inFlight.Count > 0)
        {
            await TakeAnswerAsync(cancellationToken).ConfigureAwait(false);
        }

        if (_wasRefused)
        {
            throw new IOException("a message was refused, so its queue is full or has no leader");
        }
    }

    private Task Note(Answer answer)
    {
        _answers.Writer.TryWrite(answer);
        return Task.CompletedTask;
    }

    private async ValueTask TakeAnswerAsync(CancellationToken cancellationToken)
    {
        // This throws what the channel was completed with.
        await _answers.Reader.WaitToReadAsync(cancellationToken).ConfigureAwait(false);
        while (_answers.Reader.TryRead(out var answer))
        {
            ulong[] numbers = answer.CoversEarlier
                ? [.. _inFlight.Keys.TakeWhile(number => number <= answer.Number)]
                : [answer.Number];
            foreach (var number in numbers)
            {
                if (_inFlight.Remove(number, out var publication))
                {
                    publication.IsConfirmed = answer.IsStored;
                    _wasRefused |= !answer.IsStored;
                    _busyKeys.Remove((publication.Exchange, publication.RoutingKey));
                }
            }
        }
    }

    private readonly record struct Answer(ulong Number, bool CoversEarlier, bool IsStored);
}
