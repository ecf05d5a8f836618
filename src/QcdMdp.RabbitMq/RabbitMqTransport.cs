using System.Buffers;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Transport;
using QcdMdp.RabbitMq.Connection;
using QcdMdp.RabbitMq.Input;

namespace QcdMdp.RabbitMq;

/// <summary>The worker's source and sink. It rides out the broker's outages by itself.</summary>
internal sealed class RabbitMqTransport : IEventSource, IBookmarkedSource, IDecisionSink, IAsyncDisposable, IDisposable
{
    /// <summary>All of a message's headers must fit one frame.</summary>
    private const int LongestReason = 1000;

    /// <summary>The hex digits of <see cref="_run"/>.</summary>
    private const int RunDigits = 16;

    private readonly RabbitMqNames _names;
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

    public RabbitMqTransport(RabbitMqSettings settings, WorkerHealth health)
    {
        _names = settings.Names;
        _input = new QueueReader(settings, health, IdOf);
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
        _input.Recent.Resume(position, bookmark.Span);
        return default;
    }

    public ReadOnlyMemory<byte> BookmarkAt(long position) => _input.Recent.BookmarkAt(position);

    /// <remarks>Where to start has been given to <see cref="ResumeAsync"/>.</remarks>
    public IAsyncEnumerable<Message> ReadAsync(long after, CancellationToken cancellationToken) =>
        _input.ReadAsync(cancellationToken);

    public ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken) =>
        new(_input.AcknowledgeAsync(message.Position));

    public ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        _bodies.ResetWrittenCount();
        return PublishAsync([.. outcomes.Select(ToPublication)], cancellationToken);
    }

    public string IdOf(long number) => Invariant($"{_run}-{number}");

    public string AddressOf(string key) => RabbitMqNames.RoutingKeyFor(key);

    public ValueTask SendToAllAsync(ReadOnlyMemory<byte> body, CancellationToken cancellationToken) =>
        PublishAsync([new Publication(_names.Input, "tick", body)], cancellationToken);

    public async ValueTask DisposeAsync()
    {
        await _input.DisposeAsync().ConfigureAwait(false);
        await _output.DisposeAsync().ConfigureAwait(false);
    }

    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    private ValueTask PublishAsync(Publication[] publications, CancellationToken cancellationToken) =>
        new(
            _output.RetryAsync(
                (session, token) => session.Publisher.PublishAsync(publications, token),
                cancellationToken
            )
        );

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
        letter.Properties.AddHeader(DeadLetterHeaders.Reason, MessageText.OneLine(outcome.Rejection!, LongestReason));
        letter.Properties.AddHeader(DeadLetterHeaders.Subject, message.Address);
        letter.Properties.AddHeader(DeadLetterHeaders.Sequence, Invariant($"{message.Position}"));
        return letter;
    }
}
