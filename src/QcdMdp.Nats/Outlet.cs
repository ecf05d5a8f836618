using System.Text;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace QcdMdp.Nats;

/// <summary>One stream as seen from one connection: what it already holds, and the receipts that it still owes.</summary>
internal sealed class Outlet(INatsJSStream stream, string prefix, INatsSub<byte[]> receipts, int maxPayload)
{
    private static readonly TimeSpan ReceiptTime = TimeSpan.FromSeconds(10);

    private readonly Queue<int> _owed = new();

    public PublishedSoFar Published { get; } = new(stream, prefix);

    public string Prefix => prefix;

    /// <summary>The most bytes of one message, headers included.</summary>
    public int Room { get; } =
        stream.Info.Config.MaxMsgSize > 0 ? Math.Min(stream.Info.Config.MaxMsgSize, maxPayload) : maxPayload;

    /// <summary>True for a stream that refuses messages when it is full, and so may take a small one after refusing a larger.</summary>
    public bool MayRefuse { get; } =
        stream.Info.Config is { Discard: StreamConfigDiscard.New } and ({ MaxMsgs: > 0 } or { MaxBytes: > 0 });

    // One reply subject serves all messages. One for each would overflow the broker's cache of routes.
    public static async ValueTask<Outlet> OpenAsync(
        BrokerLink.Session session,
        string stream,
        string prefix,
        CancellationToken cancellationToken
    ) =>
        new(
            await session.JetStream.GetStreamAsync(stream, null, cancellationToken).ConfigureAwait(false),
            prefix,
            await session
                .Connection.SubscribeCoreAsync<byte[]>($"_INBOX.{Guid.NewGuid():N}", cancellationToken: session.Broken)
                .ConfigureAwait(false),
            session.Connection.ServerInfo!.MaxPayload
        );

    /// <summary>The reply subject for the message at a place in the batch.</summary>
    public string ExpectReceipt(int place)
    {
        _owed.Enqueue(place);
        return receipts.Subject;
    }

    /// <summary>Receipts come in order. From the first refusal on, every message is marked to be sent again, and its id makes that harmless.</summary>
    public async ValueTask AwaitReceiptsAsync(bool[] refused, CancellationToken cancellationToken)
    {
        string? refusal = null;
        while (_owed.TryDequeue(out var place))
        {
            if (!receipts.Msgs.TryRead(out var receipt))
            {
                receipt = await receipts
                    .Msgs.ReadAsync(cancellationToken)
                    .AsTask()
                    .WaitAsync(ReceiptTime, cancellationToken)
                    .ConfigureAwait(false);
            }
            refusal ??=
                receipt.Data is null ? "no stream takes its subject"
                : receipt.Data.AsSpan().IndexOf("\"error\""u8) >= 0 ? Encoding.UTF8.GetString(receipt.Data)
                : null;
            refused[place] = refusal is not null;
        }

        if (refusal is not null)
        {
            throw new NatsException($"a message was refused: {refusal}");
        }
    }
}
