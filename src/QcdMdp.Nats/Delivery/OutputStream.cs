using System.Buffers;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Nats.Delivery;

/// <summary>The stream of decisions or that of dead letters: which outcomes go there, and as what messages.</summary>
internal sealed class OutputStream(NatsNames names, OutputClaim claim, bool isForDecisions)
{
    /// <summary>The most that a dead letter's headers take: two long texts, an id and some numbers.</summary>
    private const int DeadLetterHeaderBytes = 2500;

    private const int DecisionHeaderBytes = 200;
    private const int TraceHeaderBytes = 600;
    private const int LongestHeaderText = 1000;

    /// <summary>A new leader may be behind for a moment. One that stays behind has lost messages.</summary>
    private const int LooksAtStreamBehind = 5;

    // The bodies of the decisions being sent.
    private readonly ArrayBufferWriter<byte> _bodies = new();
    private readonly SendingPace _pace = new();

    // A replicated stream on nats-server 2.10 takes a message that it once refused for a duplicate.
    private readonly HashSet<string> _spoiledIds = [];
    private int _timesBehind;

    public string Name { get; } = isForDecisions ? names.DecisionStream : names.DeadLetterStream;

    /// <inheritdoc cref="OutputClaim.Revision"/>
    public long? Revision => claim.Revision;

    public string Epoch => claim.Record.Epoch;

    /// <summary>As in the claim's record.</summary>
    public StreamProgress Progress => isForDecisions ? claim.Record.Decisions : claim.Record.DeadLetters;

    public static List<(string, string)>? TraceHeaders(TraceContext? trace) =>
        trace switch
        {
            null => null,
            { State: { } state } => [(TraceContext.ParentHeader, trace.Parent), (TraceContext.StateHeader, state)],
            _ => [(TraceContext.ParentHeader, trace.Parent)],
        };

    public bool Takes(Outcome outcome) => outcome.Decision.HasValue == isForDecisions;

    public Task RecordAsync(IJetStream broker, StreamProgress progress, CancellationToken cancellationToken) =>
        claim.WriteAsync(broker, RecordWith(progress), cancellationToken);

    /// <inheritdoc cref="OutputClaim.Postpone"/>
    public void RecordLater(StreamProgress progress) => claim.Postpone(RecordWith(progress));

    /// <summary>Makes the attempt fail a few times if the stream ends before a message that it has confirmed.</summary>
    public void EnsureNotBehind(StreamFacts stream, StreamProgress progress)
    {
        _timesBehind = stream.LastSequence < progress.Sequence ? _timesBehind + 1 : 0;
        if (_timesBehind is > 0 and < LooksAtStreamBehind)
        {
            throw TryAgainException.Quietly();
        }

        // This is said once. Those messages cannot be made again, and waiting would only hold up the rest.
        if (_timesBehind == LooksAtStreamBehind)
        {
            throw new TryAgainException(
                Invariant(
                    $"the stream {Name} ends at message {stream.LastSequence}, but had confirmed "
                        + $"{progress.Sequence}. Unless it was made anew, the broker has lost the last "
                        + $"{progress.Sequence - stream.LastSequence}. Check its servers"
                )
            );
        }
    }

    public string SubjectOf(Outcome outcome) =>
        names.Answering(outcome.Message.Address!, isForDecisions ? names.Decisions : names.DeadLetters);

    /// <summary>The messages, whose bodies are valid until the next call.</summary>
    public List<Publication> Prepare(IEnumerable<Outcome> outcomes, StreamFacts stream)
    {
        _bodies.ResetWrittenCount();
        return
        [
            .. outcomes.Select(outcome => isForDecisions ? Decision(outcome, stream) : DeadLetter(outcome, stream)),
        ];
    }

    /// <summary>Sends prepared messages. It does not throw: a failure is in the receipts.</summary>
    public async Task<Receipts> SendAsync(
        IJetStream broker,
        List<Publication> messages,
        CancellationToken cancellationToken
    )
    {
        var receipts = await _pace.PublishAsync(broker, messages, cancellationToken).ConfigureAwait(false);
        _spoiledIds.RemoveWhere(id =>
            MessageId.PositionIn(Epoch, id) is not { } position || position <= Progress.Through
        );
        _spoiledIds.UnionWith(receipts.Spoiled.Select(index => MessageId.OriginalOf(messages[index].Id!)));
        return receipts;
    }

    // Header values are one line of ASCII.
    private static string HeaderText(string text) =>
        string.Concat(
            MessageText.OneLine(text, LongestHeaderText).Select(letter => char.IsAscii(letter) ? letter : '?')
        );

    private static int TraceBytes(Message message) => message.Trace is null ? 0 : TraceHeaderBytes;

    private DeliveryRecord RecordWith(StreamProgress progress) =>
        isForDecisions ? claim.Record with { Decisions = progress } : claim.Record with { DeadLetters = progress };

    private string? IdOf(Outcome outcome) =>
        _spoiledIds.Count > 0 && _spoiledIds.Contains(outcome.Message.Id!)
            ? MessageId.StandInFor(outcome.Message.Id!)
            : outcome.Message.Id;

    private Publication Decision(Outcome outcome, StreamFacts stream)
    {
        var body = Encode(outcome);

        // A decision that the stream can never take would hold up all others, and only its id can make it long.
        if (body.Length + DecisionHeaderBytes + TraceBytes(outcome.Message) > stream.MaxMessageBytes)
        {
            body = Encode(outcome with { Decision = outcome.Decision.GetValueOrDefault() with { Id = null } });
        }

        return new Publication(SubjectOf(outcome), body)
        {
            Id = IdOf(outcome),
            MoreHeaders = TraceHeaders(outcome.Message.Trace),
        };
    }

    private ReadOnlyMemory<byte> Encode(Outcome outcome)
    {
        var start = _bodies.WrittenCount;
        outcome.WriteDecision(_bodies);
        return _bodies.WrittenMemory[start..];
    }

    private Publication DeadLetter(Outcome outcome, StreamFacts stream)
    {
        var message = outcome.Message;
        List<(string, string)> headers =
        [
            (DeadLetterHeaders.Reason, HeaderText(outcome.Rejection!)),
            (DeadLetterHeaders.Subject, HeaderText(message.Address!)),
            (DeadLetterHeaders.Sequence, Invariant($"{message.Position}")),
            .. TraceHeaders(message.Trace) ?? [],
        ];
        var body = message.Body;
        var room = Math.Max(0, stream.MaxMessageBytes - DeadLetterHeaderBytes - TraceBytes(message));
        if (body.Length > room)
        {
            headers.Add((DeadLetterHeaders.TruncatedFrom, Invariant($"{body.Length}")));
            body = body[..room];
        }

        return new Publication(SubjectOf(outcome), body) { Id = IdOf(outcome), MoreHeaders = headers };
    }
}
