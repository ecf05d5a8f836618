using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using NATS.Client.Core;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Nats.Connection;

/// <summary>Publishes without waiting for each receipt, keeping a limited number of messages in flight.</summary>
/// <remarks>
/// A message can be dropped in silence, and a refusal can overtake a confirmation. So each message in flight has a
/// slot, and any receipt for it comes to that slot's subject. The slots are reused, to stay in the broker's cache of
/// routes.
/// </remarks>
internal sealed class PublishWindow(NatsConnection connection, CancellationToken broken)
{
    public const string IdHeader = "Nats-Msg-Id";

    private const int Free = -1;

    /// <summary>Longer than an election takes. After this long with no receipt at all, the rest are given up.</summary>
    private static readonly TimeSpan ReceiptTime = TimeSpan.FromSeconds(5);

    /// <summary>
    /// A gap this long between two sends means that the process was frozen, and may have been replaced.
    /// </summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    private readonly string _inbox = $"_INBOX.{Guid.NewGuid():N}.";
    private readonly string[] _slotSubjects = new string[SendingPace.MostInFlight];

    // The index of the publication that each slot is waiting for.
    private readonly int[] _slots = [.. Enumerable.Repeat(Free, SendingPace.MostInFlight)];

    // Reused, since a publish has copied them by the time it returns.
    private readonly NatsHeaders _headers = [];
    private INatsSub<byte[]>? _receipts;

    /// <inheritdoc cref="IJetStream.PublishAsync"/>
    public async Task<Receipts> PublishAsync(
        IReadOnlyList<Publication> publications,
        int mostInFlight,
        CancellationToken cancellationToken
    )
    {
        _receipts ??= await connection
            .SubscribeCoreAsync<byte[]>(_inbox + "*", cancellationToken: broken)
            .ConfigureAwait(false);
        var result = new Receipts(publications.Count);
        try
        {
            var sent = await SendAsync(publications, mostInFlight, result, cancellationToken).ConfigureAwait(false);
            for (var slot = 0; slot < Math.Min(sent, mostInFlight); slot++)
            {
                await AwaitFreeAsync(slot, result, cancellationToken).ConfigureAwait(false);
            }
        }
        catch (Exception e) when (BrokerLink.IsOutage(e))
        {
            // This ends the connection, so the receipts that are still owed cannot be taken for a later call's.
            result.Failure = e;
        }

        return result;
    }

    private static void Record(NatsMsg<byte[]> receipt, int index, Receipts result)
    {
        if (receipt.Headers?.Code == JetStreamErrors.TooManyRequests)
        {
            result.Failure ??= TryAgainException.SlowDown();
            return;
        }

        var answer = Answer.Read(receipt.Data);
        if (answer.Sequence > 0)
        {
            result.Confirm(index, answer.Sequence);
        }
        else if (answer is { IsDuplicate: true, Status: 0 })
        {
            result.SpoilId(index);
        }
        else
        {
            result.Failure ??= ToFailure(answer);
        }
    }

    private static TryAgainException ToFailure(Answer refusal) =>
        refusal switch
        {
            { Status: JetStreamErrors.TooManyRequests } => TryAgainException.SlowDown(),

            // An earlier message was refused in silence. The next attempt starts with that one, and hears why.
            { ErrorCode: JetStreamErrors.WrongLastMessageId } => TryAgainException.Quietly(),
            _ => new TryAgainException($"a message was refused: {refusal.Refusal}"),
        };

    // Returns how many were sent: all, unless one was refused on the way.
    private async Task<int> SendAsync(
        IReadOnlyList<Publication> publications,
        int mostInFlight,
        Receipts result,
        CancellationToken cancellationToken
    )
    {
        var lastSend = Stopwatch.GetTimestamp();
        for (var index = 0; index < publications.Count; index++)
        {
            var slot = index % mostInFlight;
            await AwaitFreeAsync(slot, result, cancellationToken).ConfigureAwait(false);
            if (Stopwatch.GetElapsedTime(lastSend) > LongestPause)
            {
                result.Failure ??= TryAgainException.Quietly();
            }

            if (result.Failure is not null)
            {
                return index;
            }

            lastSend = Stopwatch.GetTimestamp();
            var publication = publications[index];
            var replyTo = publication.WantsReceipt ? Occupy(slot, index) : null;
            await connection
                .PublishAsync(
                    publication.Subject,
                    publication.Body,
                    HeadersOf(publication),
                    replyTo,
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false);
        }

        return publications.Count;
    }

    // Returns the subject for the slot's receipt.
    private string Occupy(int slot, int index)
    {
        _slots[slot] = index;
        return _slotSubjects[slot] ??= Invariant($"{_inbox}{slot}");
    }

    private async ValueTask AwaitFreeAsync(int slot, Receipts result, CancellationToken cancellationToken)
    {
        while (_slots[slot] != Free)
        {
            if (!_receipts!.Msgs.TryRead(out var receipt))
            {
                receipt = await _receipts
                    .Msgs.ReadAsync(cancellationToken)
                    .AsTask()
                    .WaitAsync(ReceiptTime, cancellationToken)
                    .ConfigureAwait(false);
            }

            // An old leader and a new one may both answer for one message.
            var answered = int.Parse(receipt.Subject.AsSpan(_inbox.Length), CultureInfo.InvariantCulture);
            if (_slots[answered] != Free)
            {
                Record(receipt, _slots[answered], result);
            }

            _slots[answered] = Free;
        }
    }

    private NatsHeaders HeadersOf(Publication publication)
    {
        _headers.Clear();
        if (publication.Id is { } id)
        {
            _headers[IdHeader] = id;
        }

        if (publication.AfterId is { } afterId)
        {
            _headers["Nats-Expected-Last-Msg-Id"] = afterId;
        }

        if (publication.AfterSequence is { } sequence)
        {
            _headers["Nats-Expected-Last-Sequence"] = sequence.ToString(CultureInfo.InvariantCulture);
        }

        if (publication.AfterSubjectSequence is { } subjectSequence)
        {
            _headers["Nats-Expected-Last-Subject-Sequence"] = subjectSequence.ToString(CultureInfo.InvariantCulture);
        }

        if (publication.MoreHeaders is { } moreHeaders)
        {
            foreach (var (name, value) in moreHeaders)
            {
                _headers[name] = value;
            }
        }

        return _headers;
    }

    /// <summary>
    /// The JSON of a receipt, such as <c>{"stream":"S","seq":7}</c>. A sequence of 0 means a refusal.
    /// </summary>
    private readonly record struct Answer(long Sequence, int Status, int ErrorCode, string Refusal, bool IsDuplicate)
    {
        public static Answer Read(byte[]? json)
        {
            var answer = new Answer { Refusal = "no stream takes its subject" };
            if (json is not [(byte)'{', ..])
            {
                return answer;
            }

            // The fields of "error" have names of their own, so nesting can be ignored.
            var reader = new Utf8JsonReader(json);
            while (reader.Read())
            {
                if (IsField(ref reader, "seq"u8))
                {
                    answer = answer with { Sequence = reader.GetInt64() };
                }
                else if (IsField(ref reader, "duplicate"u8))
                {
                    answer = answer with { IsDuplicate = reader.GetBoolean() };
                }
                else if (IsField(ref reader, "code"u8))
                {
                    answer = answer with { Status = reader.GetInt32() };
                }
                else if (IsField(ref reader, "err_code"u8))
                {
                    answer = answer with { ErrorCode = reader.GetInt32() };
                }
                else if (IsField(ref reader, "description"u8))
                {
                    answer = answer with { Refusal = reader.GetString()! };
                }
            }

            return answer.Status == 0 ? answer : answer with { Sequence = 0 };
        }

        // If the reader is on that name, it is moved to the value.
        private static bool IsField(ref Utf8JsonReader reader, ReadOnlySpan<byte> name) =>
            reader.TokenType == JsonTokenType.PropertyName && reader.ValueTextEquals(name) && reader.Read();
    }
}
