using System.Buffers;
using NATS.Client.Core;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Nats;

/// <summary>Publishes each decision, and each rejected message with its reason, once: a whole batch, then a wait for all its receipts.</summary>
internal sealed class JetStreamSink(NatsSettings settings, Health health, int? partition = null)
    : IDecisionSink,
        IAsyncDisposable
{
    private const int RoomForHeaders = 2500;

    private readonly BrokerLink _link = new(
        settings,
        health,
        partition is null ? "The broker's output" : Invariant($"The broker's output for partition {partition}")
    );

    // Reused, since a publish has copied both by the time it returns.
    private readonly ArrayBufferWriter<byte> _body = new();
    private readonly NatsHeaders _headers = [];
    private (BrokerLink.Session Session, Outlet Decisions, Outlet DeadLetters)? _outlets;

    public async ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        var refused = new bool[outcomes.Count];
        await _link
            .RetryAsync((session, token) => SendAsync(session, outcomes, refused, token), cancellationToken)
            .ConfigureAwait(false);
    }

    public ValueTask DisposeAsync() => _link.DisposeAsync();

    // Header values are one line of ASCII.
    private static string Header(string text) =>
        string.Concat(MessageText.OneLine(text, 1000).Select(c => char.IsAscii(c) ? c : '?'));

    private async ValueTask<bool> SendAsync(
        BrokerLink.Session session,
        IReadOnlyList<Outcome> outcomes,
        bool[] refused,
        CancellationToken cancellationToken
    )
    {
        if (_outlets?.Session != session)
        {
            _outlets = (
                session,
                await Outlet
                    .OpenAsync(session, Subjects.OutStream, Subjects.Out, cancellationToken)
                    .ConfigureAwait(false),
                await Outlet
                    .OpenAsync(session, Subjects.DeadStream, Subjects.Dead, cancellationToken)
                    .ConfigureAwait(false)
            );
        }

        // Where the broker is refusing or may, one message goes at a time, so that a later one cannot get in ahead of an earlier.
        var (_, decisions, deadLetters) = _outlets.Value;
        var wary = refused.Contains(true);
        for (var i = 0; i < outcomes.Count; i++)
        {
            var outcome = outcomes[i];
            var decided = outcomes[i].Decision is not null;
            var envelope = (Envelope)outcome.Message.Envelope!;
            var outlet = decided ? decisions : deadLetters;
            var subject = Subjects.Answering(envelope.Subject, outlet.Prefix);
            if (
                !refused[i]
                && await outlet
                    .Published.HoldsAsync(subject, envelope.Epoch, outcome.Message.Position, cancellationToken)
                    .ConfigureAwait(false)
            )
            {
                continue;
            }

            var headers = decided ? _headers : [];
            headers["Nats-Msg-Id"] = PublishedSoFar.MessageId(envelope.Epoch, outcome.Message.Position);
            var body = decided ? Decision(outcome) : DeadLetter(outcome, headers, outlet.Room - RoomForHeaders);
            await session
                .Connection.PublishAsync(
                    subject,
                    body,
                    headers,
                    outlet.ExpectReceipt(i),
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false);
            if (wary || outlet.MayRefuse)
            {
                await outlet.AwaitReceiptsAsync(refused, cancellationToken).ConfigureAwait(false);
            }
        }

        await decisions.AwaitReceiptsAsync(refused, cancellationToken).ConfigureAwait(false);
        await deadLetters.AwaitReceiptsAsync(refused, cancellationToken).ConfigureAwait(false);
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
        headers["Qcdmdp-Sequence"] = Invariant($"{message.Position}");
        if (message.Body.Length <= room)
        {
            return message.Body;
        }
        headers["Qcdmdp-Truncated-From"] = Invariant($"{message.Body.Length}");
        return message.Body[..Math.Max(0, room)];
    }
}
