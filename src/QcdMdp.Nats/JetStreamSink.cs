using System.Buffers;
using System.Globalization;
using System.Text;
using NATS.Client.Core;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Nats;

/// <summary>Publishes each decision, and each rejected message with its reason, once: a whole batch, then a wait for all its receipts.</summary>
internal sealed class JetStreamSink(NatsSettings settings, Health health, int? partition = null) : IDecisionSink, IAsyncDisposable
{
    private const int RoomForHeaders = 4096;

    private static readonly TimeSpan ReceiptTime = TimeSpan.FromSeconds(10);

    private readonly BrokerLink _link = new(settings, health, partition is null ? "The broker's output" : Say.That($"The broker's output for partition {partition}"));
    private readonly ArrayBufferWriter<byte> _body = new();
    private Line? _line;

    private enum Fate : byte
    {
        Unknown,
        Stored,
        Refused,
    }

    public async ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        var fates = new Fate[outcomes.Count];
        await _link.RetryAsync((session, token) => SendAsync(session, outcomes, fates, token), cancellationToken).ConfigureAwait(false);
    }

    public ValueTask DisposeAsync() => _link.DisposeAsync();

    // Header values are one line of ASCII.
    private static string Header(string text) => string.Concat(Say.Plain(text, 1000).Select(c => char.IsAscii(c) ? c : '?'));

    private static async ValueTask AwaitReceiptsAsync(Line line, int count, Fate[] fates, CancellationToken cancellationToken)
    {
        string? refusal = null;
        for (; count > 0; count--)
        {
            if (!line.Receipts.Msgs.TryRead(out var receipt))
                receipt = await line.Receipts.Msgs.ReadAsync(cancellationToken).AsTask().WaitAsync(ReceiptTime, cancellationToken).ConfigureAwait(false);
            var stored = receipt.Data is { } json && json.AsSpan().IndexOf("\"error\""u8) < 0;
            fates[int.Parse(receipt.Subject.AsSpan(line.Inbox.Length + 1), CultureInfo.InvariantCulture)] = stored ? Fate.Stored : Fate.Refused;
            refusal ??= stored ? null : receipt.Data is null ? "no stream takes the subject" : Encoding.UTF8.GetString(receipt.Data);
        }

        if (refusal is not null)
            throw new NatsException($"a message was refused: {refusal}");
    }

    private async ValueTask<bool> SendAsync(BrokerLink.Session session, IReadOnlyList<Outcome> outcomes, Fate[] fates, CancellationToken cancellationToken)
    {
        if (_line?.Session != session)
        {
            // Not the client's own inbox, which it serves from one subscription that has no room for the index.
            var inbox = $"_INBOX.{Guid.NewGuid():N}";
            var receipts = await session.Connection.SubscribeCoreAsync<byte[]>(inbox + ".*", cancellationToken: session.Broken).ConfigureAwait(false);
            _line = new Line(session, inbox, receipts, new(session.JetStream, Subjects.OutStream), new(session.JetStream, Subjects.DeadStream));
        }

        // While the broker is refusing, one message goes at a time, so that a later one cannot get in ahead of an earlier.
        var (sent, wary) = (0, fates.Contains(Fate.Refused));
        for (var i = 0; i < outcomes.Count; i++)
        {
            var (outcome, decided) = (outcomes[i], outcomes[i].Decision is not null);
            var envelope = (Envelope)outcome.Message.Envelope!;
            var subject = (decided ? Subjects.Out : Subjects.Dead) + Subjects.TokenOf(envelope.Subject);
            if (fates[i] == Fate.Unknown && await (decided ? _line.Decisions : _line.DeadLetters).HoldsAsync(subject, envelope.Epoch, outcome.Message.Position, cancellationToken).ConfigureAwait(false))
                fates[i] = Fate.Stored;
            if (fates[i] == Fate.Stored)
                continue;

            fates[i] = Fate.Unknown;
            var headers = new NatsHeaders { ["Nats-Msg-Id"] = PublishedSoFar.MessageId(envelope.Epoch, outcome.Message.Position) };
            var body = decided ? Decision(outcome) : DeadLetter(outcome, headers, session.Connection.ServerInfo!.MaxPayload - RoomForHeaders);
            await session.Connection.PublishAsync(subject, body, headers, _line.ReplyTo(i), cancellationToken: cancellationToken).ConfigureAwait(false);
            if (wary)
                await AwaitReceiptsAsync(_line, 1, fates, cancellationToken).ConfigureAwait(false);
            sent += wary ? 0 : 1;
        }

        await AwaitReceiptsAsync(_line, sent, fates, cancellationToken).ConfigureAwait(false);
        return true;
    }

    private ReadOnlyMemory<byte> Decision(Outcome outcome)
    {
        _body.ResetWrittenCount();
        outcome.WriteDecision(_body);
        return _body.WrittenMemory;
    }

    private static ReadOnlyMemory<byte> DeadLetter(Outcome outcome, NatsHeaders headers, int room)
    {
        var message = outcome.Message;
        headers["Qcdmdp-Reason"] = Header(outcome.Rejection!);
        headers["Qcdmdp-Subject"] = Header(((Envelope)message.Envelope!).Subject);
        headers["Qcdmdp-Sequence"] = Say.That($"{message.Position}");
        if (message.Body.Length <= room)
            return message.Body;
        headers["Qcdmdp-Truncated-From"] = Say.That($"{message.Body.Length}");
        return message.Body[..Math.Max(0, room)];
    }

    /// <summary>What belongs to one connection.</summary>
    private sealed record Line(BrokerLink.Session Session, string Inbox, INatsSub<byte[]> Receipts, PublishedSoFar Decisions, PublishedSoFar DeadLetters)
    {
        private readonly List<string> _replies = [];

        public string ReplyTo(int index)
        {
            while (_replies.Count <= index)
                _replies.Add(Say.That($"{Inbox}.{_replies.Count}"));
            return _replies[index];
        }
    }
}
