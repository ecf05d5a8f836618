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

    // Messages that may be sent now, and for each key with one that is ready or in flight, those that wait behind it.
    private readonly Queue<Publication> _ready = [];
    private readonly Dictionary<(string Exchange, string RoutingKey), Queue<Publication>> _waiting = [];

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
            LineUp(publication);
        }

        do
        {
            while (!_wasRefused && _ready.TryDequeue(out var publication))
            {
                await SendAsync(publication, cancellationToken).ConfigureAwait(false);
            }

            if (_inFlight.Count > 0)
            {
                await TakeAnswerAsync(cancellationToken).ConfigureAwait(false);
            }
        } while (_inFlight.Count > 0 || (_ready.Count > 0 && !_wasRefused));

        if (_wasRefused)
        {
            throw new IOException("a message was refused, so its queue is full or has no leader");
        }
    }

    // A key that waits does not hold the others up, which would leave only a few dozen messages in flight.
    private void LineUp(Publication publication)
    {
        var key = (publication.Exchange, publication.RoutingKey);
        if (_waiting.TryGetValue(key, out var line))
        {
            line.Enqueue(publication);
            return;
        }

        _waiting[key] = [];
        _ready.Enqueue(publication);
    }

    private void ReleaseNextAfter(Publication answered)
    {
        var key = (answered.Exchange, answered.RoutingKey);
        if (_waiting[key].TryDequeue(out var next))
        {
            _ready.Enqueue(next);
        }
        else
        {
            _waiting.Remove(key);
        }
    }

    private ValueTask SendAsync(Publication publication, CancellationToken cancellationToken)
    {
        _sent++;
        _inFlight[_sent] = publication;
        return _channel.BasicPublishAsync(
            publication.Exchange,
            publication.RoutingKey,
            mandatory: true,
            publication.Properties,
            publication.Body,
            cancellationToken
        );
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
                    ReleaseNextAfter(publication);
                }
            }
        }
    }

    private readonly record struct Answer(ulong Number, bool CoversEarlier, bool IsStored);
}
