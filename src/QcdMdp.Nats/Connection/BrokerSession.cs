using NATS.Client.Core;
using NATS.Client.JetStream;

namespace QcdMdp.Nats.Connection;

/// <summary>One connection, for as long as it lasts.</summary>
internal sealed class BrokerSession : IAsyncDisposable
{
    private readonly CancellationTokenSource _broken = new();

    public BrokerSession(NatsConnection connection)
    {
        Connection = connection;
        Connection.OnConnectingAsync = _ => throw new NatsException("the connection was lost");
        Connection.ServerError += NoteError;
        Connection.ConnectionDisconnected += (_, _) => new(_broken.CancelAsync());
        JetStream = new NatsJSContext(Connection);
        Streams = new ConnectedJetStream(Connection, JetStream, Broken);
    }

    public NatsConnection Connection { get; }

    public NatsJSContext JetStream { get; }

    /// <summary>The same connection, as delivery sees it.</summary>
    public ConnectedJetStream Streams { get; }

    public CancellationToken Broken => _broken.Token;

    /// <summary>
    /// What the broker last said that this user may not do. It says so apart from the request that fails.
    /// </summary>
    public string? Forbidden { get; private set; }

    public async ValueTask DisposeAsync()
    {
        // The answer to a ping shows that the last acknowledgement has gone out.
        if (Connection.ConnectionState == NatsConnectionState.Open)
        {
            await BrokerLink.AllowFarewellAsync(Connection.PingAsync(Broken).AsTask()).ConfigureAwait(false);
        }

        await BrokerLink.AllowFarewellAsync(Connection.DisposeAsync().AsTask()).ConfigureAwait(false);
    }

    private ValueTask NoteError(object? sender, NatsServerErrorEventArgs error)
    {
        Forbidden = error.Kind == NatsServerErrorKind.PermissionsViolation ? error.Error : Forbidden;
        return default;
    }
}
