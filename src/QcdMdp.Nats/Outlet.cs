using System.Text;
using NATS.Client.Core;

namespace QcdMdp.Nats;

/// <summary>One stream as seen from one connection: what it already holds, and the receipts that it still owes.</summary>
internal sealed class Outlet(PublishedSoFar published, INatsSub<byte[]> receipts)
{
    private static readonly TimeSpan ReceiptTime = TimeSpan.FromSeconds(10);

    private readonly Queue<int> _owed = new();

    public PublishedSoFar Published => published;

    // One reply subject serves all messages. One for each would overflow the broker's cache of routes.
    public static async ValueTask<Outlet> OpenAsync(BrokerLink.Session session, string stream) => new(
        new PublishedSoFar(session.JetStream, stream),
        await session.Connection.SubscribeCoreAsync<byte[]>($"_INBOX.{Guid.NewGuid():N}", cancellationToken: session.Broken).ConfigureAwait(false));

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
                receipt = await receipts.Msgs.ReadAsync(cancellationToken).AsTask().WaitAsync(ReceiptTime, cancellationToken).ConfigureAwait(false);
            refusal ??= receipt.Data is null ? "no stream takes its subject"
                : receipt.Data.AsSpan().IndexOf("\"error\""u8) >= 0 ? Encoding.UTF8.GetString(receipt.Data) : null;
            refused[place] = refusal is not null;
        }

        if (refusal is not null)
            throw new NatsException($"a message was refused: {refusal}");
    }
}
