using NATS.Client.Core;
using NATS.Client.JetStream;

namespace QcdMdp.Nats.Connection;

/// <summary>One connection, for as long as it lasts.</summary>
internal sealed class BrokerSession : IAsyncDisposable
{
    private readonly BrokerContext _context;
    private readonly CancellationTokenSource _broken = new();
    private bool _isOpen;

    public BrokerSession(BrokerContext context)
    {
        _context = context;
        Connection = new NatsConnection(context.Settings.Options) { OnConnectingAsync = RefuseToReconnect };
        Connection.ConnectionDisconnected += (_, _) => new(_broken.CancelAsync());
        JetStream = new NatsJSContext(Connection);
        Streams = new ConnectedJetStream(Connection, JetStream, Broken);
    }

    public NatsConnection Connection { get; }

    public NatsJSContext JetStream { get; }

    /// <summary>The same connection, as delivery sees it.</summary>
    public ConnectedJetStream Streams { get; }

    public CancellationToken Broken => _broken.Token;

    /// <summary>Connects and creates the streams that are missing, the first time that it is called.</summary>
    public async ValueTask OpenAsync(CancellationToken cancellationToken)
    {
        if (_isOpen)
        {
            return;
        }

        await Connection.ConnectAsync().AsTask().WaitAsync(cancellationToken).ConfigureAwait(false);
        _isOpen = true;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, Broken);
        await new StreamCreator(JetStream, _context).CreateMissingAsync(either.Token).ConfigureAwait(false);
    }

    public async ValueTask DisposeAsync()
    {
        // The answer to a ping shows that the last acknowledgement has gone out.
        if (Connection.ConnectionState == NatsConnectionState.Open)
        {
            await BrokerLink.AllowFarewellAsync(Connection.PingAsync(Broken).AsTask()).ConfigureAwait(false);
        }

        await BrokerLink.AllowFarewellAsync(Connection.DisposeAsync().AsTask()).ConfigureAwait(false);
    }

    private ValueTask<(string Host, int Port)> RefuseToReconnect((string Host, int Port) server) =>
        _isOpen ? throw new NatsException("the connection was lost") : new(server);
}
