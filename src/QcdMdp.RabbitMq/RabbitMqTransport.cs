using System.Buffers;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Transport;
using QcdMdp.RabbitMq.Connection;
using QcdMdp.RabbitMq.Input;
using RabbitMQ.Client;

namespace QcdMdp.RabbitMq;

/// <summary>The worker's source and sink. It rides out the broker's outages by itself.</summary>
internal sealed class RabbitMqTransport : IEventSource, IBookmarkedSource, IDecisionSink, IAsyncDisposable, IDisposable
{
    /// <summary>All of a message's headers must fit one frame.</summary>
    private const int LongestReason = 1000;

    /// <summary>The hex digits of <see cref="_run"/>.</summary>
    private const int RunDigits = 16;

    private readonly RabbitMqNames _names;
    private readonly RecentMessages _recent = new();
    private readonly WorkerTurn _turn;
    private readonly QueueReader _input;

    // A connection of its own, so that acknowledgements still go out while the broker holds publishers back.
    private readonly QueueLink _output;
    private readonly ArrayBufferWriter<byte> _bodies = new();

    // An id is made once and then stored with its outcome. This keeps it from being made again for another outcome
    // after state has been lost or restored.
    private readonly string _run = System.Security.Cryptography.RandomNumberGenerator.GetHexString(
        RunDigits,
        lowercase: true
    );

    // The output's connection when the turn was last confirmed.
    private QueueSession? _confirmedOn;

    public RabbitMqTransport(RabbitMqSettings settings, WorkerHealth health)
    {
        _names = settings.Names;
        _turn = new WorkerTurn(settings, health, _recent);
        _input = new QueueReader(settings, health, _turn, _recent) { IdOf = IdOf };
        _output = new QueueLink(settings, health, "The broker's output");
    }

    public bool IsShared => false;

    public async ValueTask<string?> OpenAsync(CancellationToken cancellationToken)
    {
        await _input.ConnectAsync(cancellationToken).ConfigureAwait(false);
        return $"RabbitMQ {_names.Input}";
    }

    public ValueTask ResumeAsync(long position, ReadOnlyMemory<byte> bookmark, CancellationToken cancellationToken)
    {
        _recent.Resume(position, bookmark.Span);
        return default;
    }

    public ReadOnlyMemory<byte> BookmarkAt(long position) => _recent.BookmarkAt(position);

    /// <remarks>Where to start has been given to <see cref="ResumeAsync"/>.</remarks>
    public IAsyncEnumerable<Message> ReadAsync(long after, CancellationToken cancellationToken) =>
        _input.ReadAsync(cancellationToken);

    public ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken) =>
        new(_input.AcknowledgeAsync(message.Position));

    public ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        _bodies.ResetWrittenCount();
        Publication[] messages = [.. outcomes.Select(ToPublication)];
        return PublishAsync((tenure, token) => StillDueAsync(outcomes, messages, tenure, token), cancellationToken);
    }

    public string IdOf(long number) => Invariant($"{_run}-{number}");

    public string AddressOf(string key) => RabbitMqNames.RoutingKeyFor(key);

    public ValueTask SendToAllAsync(ReadOnlyMemory<byte> body, CancellationToken cancellationToken) =>
        PublishAsync(
            (_, _) => Task.FromResult<List<Publication>>([new(_names.Input, "tick", body)]),
            cancellationToken
        );

    public async ValueTask DisposeAsync()
    {
        await _input.DisposeAsync().ConfigureAwait(false);
        await _output.DisposeAsync().ConfigureAwait(false);
        await _turn.DisposeAsync().ConfigureAwait(false);
    }

    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    // Only the worker whose turn it is may publish, and losing the turn ends an attempt.
    private async ValueTask PublishAsync(
        Func<Tenure, CancellationToken, Task<List<Publication>>> choose,
        CancellationToken cancellationToken
    )
    {
        await _output.RetryAsync(AttemptAsync, cancellationToken).ConfigureAwait(false);

        async Task AttemptAsync(QueueSession session, CancellationToken token)
        {
            var tenure = await _turn.HoldAsync(token).ConfigureAwait(false);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(token, tenure.Session.Broken);
            if (session != _confirmedOn)
            {
                await _turn.ConfirmAsync(tenure, either.Token).ConfigureAwait(false);
                _confirmedOn = session;
            }

            var messages = await choose(tenure, either.Token).ConfigureAwait(false);
            await session.Publisher.PublishAsync(messages, either.Token).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// The messages to send, behind a note of their ids. After another worker's turn, an outcome from before it is sent
    /// only if its message is still in the queue. Otherwise that worker has answered it, and has gone on.
    /// </summary>
    private async Task<List<Publication>> StillDueAsync(
        IReadOnlyList<Outcome> outcomes,
        Publication[] messages,
        Tenure tenure,
        CancellationToken cancellationToken
    )
    {
        var due = new List<Publication>();
        var ids = new List<(ulong, string)>();
        foreach (var (outcome, message) in outcomes.Zip(messages))
        {
            var fingerprint = _recent.FingerprintAt(outcome.Message.Position);
            string? earlierId = null;
            if (outcome.Message.Position <= _turn.DoubtfulThrough)
            {
                await tenure.Settled.WaitAsync(cancellationToken).ConfigureAwait(false);
                if (!tenure.CameAgain(fingerprint, out earlierId))
                {
                    continue;
                }
            }

            // The outcomes of an event depend on the worker's own periods, so no other can share their ids.
            due.Add(message);
            if (outcome.Number == outcome.Message.Position)
            {
                message.Properties.MessageId = earlierId ?? message.Properties.MessageId;
                ids.Add((fingerprint, message.Properties.MessageId!));
            }
        }

        return ids.Count == 0 ? due : [_turn.NoteOf(tenure, ids), .. due];
    }

    private Publication ToPublication(Outcome outcome)
    {
        var publication = outcome.Decision is { } decision ? ToDecision(outcome, decision.Key) : ToDeadLetter(outcome);
        publication.Properties.MessageId = outcome.Message.Id;
        publication.Properties.AddTrace(outcome.Message.Trace);
        return publication;
    }

    private Publication ToDecision(Outcome outcome, string key)
    {
        var start = _bodies.WrittenCount;
        outcome.WriteDecision(_bodies);
        return new Publication(_names.Decisions, AddressOf(key), _bodies.WrittenMemory[start..]);
    }

    // Each has a routing key of its own, since their order does not matter and they need not wait for one another.
    private Publication ToDeadLetter(Outcome outcome)
    {
        var message = outcome.Message;
        var letter = new Publication(_names.DeadLetters, message.Id!, message.Body);
        letter.Properties.Timestamp = new AmqpTimestamp(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        letter.Properties.AddHeader(DeadLetterHeaders.Reason, MessageText.OneLine(outcome.Rejection!, LongestReason));
        letter.Properties.AddHeader(DeadLetterHeaders.Subject, message.Address);
        letter.Properties.AddHeader(DeadLetterHeaders.Sequence, Invariant($"{message.Position}"));
        return letter;
    }
}
