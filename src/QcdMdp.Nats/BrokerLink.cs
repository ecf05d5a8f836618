using NATS.Client.Core;
using NATS.Client.JetStream;
using QcdMdp.Hosting.Monitoring;

namespace QcdMdp.Nats;

/// <summary>
/// A connection that is replaced, never mended. The client's own reconnection would send what it had buffered after what was lost,
/// which puts decisions out of order. Here the owner starts again on a new connection, from what the broker really holds.
/// </summary>
internal sealed class BrokerLink(NatsSettings settings, Health health, string part) : IAsyncDisposable
{
    private Session? _session;
    private int _failures;

    /// <summary>Does some work on the connection, again on a new one after each failure of the broker, until it succeeds.</summary>
    public async ValueTask<T> RetryAsync<T>(
        Func<Session, CancellationToken, ValueTask<T>> work,
        CancellationToken cancellationToken
    )
    {
        while (true)
        {
            try
            {
                var session = _session ??= new Session(settings.Options);
                await session.OpenAsync(cancellationToken).ConfigureAwait(false);
                using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, session.Broken);
                var result = await work(session, either.Token).ConfigureAwait(false);
                _failures = 0;
                health.Up(part);
                return result;
            }
            catch (Exception e) when (IsOutage(e) || settings.Hopeless(e) is not null)
            {
                await DropAsync(e, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    public static bool IsOutage(Exception e) =>
        e
            is NatsException
                or OperationCanceledException
                or TimeoutException
                or System.Net.Sockets.SocketException
                or ObjectDisposedException;

    /// <summary>Gives a farewell to the broker a moment. On a dead connection it hangs and then fails, and neither matters.</summary>
    public static async Task WindDownAsync(Task farewell) =>
        await farewell.WaitAsync(TimeSpan.FromSeconds(0.5)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>Gives up the connection after a failure, and waits before the next is tried.</summary>
    public async ValueTask DropAsync(Exception failure, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (settings.Hopeless(failure) is { } refusal)
        {
            throw refusal;
        }
        var reason = failure switch
        {
            OperationCanceledException => "the connection was lost",
            NatsNoRespondersException or NatsJSApiNoResponseException =>
                "JetStream does not answer. Start the server with -js",
            _ => failure.Message.TrimEnd('.'),
        };
        health.Down(part, $"{settings.Address}: {reason}.");
        await CloseAsync().ConfigureAwait(false);
        await Task.Delay(Math.Min(50 << Math.Min(_failures++, 8), 2000), cancellationToken).ConfigureAwait(false);
    }

    public async ValueTask DisposeAsync()
    {
        await CloseAsync().ConfigureAwait(false);
        health.Forget(part);
    }

    private ValueTask CloseAsync() => Interlocked.Exchange(ref _session, null)?.DisposeAsync() ?? default;

    /// <summary>One connection, for as long as it lasts.</summary>
    internal sealed class Session : IAsyncDisposable
    {
        private readonly CancellationTokenSource _broken = new();
        private bool _open;

        public Session(NatsOpts options)
        {
            Connection = new NatsConnection(options)
            {
                OnConnectingAsync = server => _open ? throw new NatsException("the connection was lost") : new(server),
            };
            Connection.ConnectionDisconnected += (_, _) => new(_broken.CancelAsync());
            JetStream = new NatsJSContext(Connection);
        }

        public NatsConnection Connection { get; }

        public NatsJSContext JetStream { get; }

        public CancellationToken Broken => _broken.Token;

        public async ValueTask OpenAsync(CancellationToken cancellationToken)
        {
            if (_open)
            {
                return;
            }
            await Connection.ConnectAsync().AsTask().WaitAsync(cancellationToken).ConfigureAwait(false);
            _open = true;
            await Subjects.EnsureStreamsAsync(JetStream, cancellationToken).ConfigureAwait(false);
        }

        public async ValueTask DisposeAsync()
        {
            // The answer to a ping shows that the last acknowledgement has gone out.
            if (Connection.ConnectionState == NatsConnectionState.Open)
            {
                await WindDownAsync(Connection.PingAsync(Broken).AsTask()).ConfigureAwait(false);
            }
            await WindDownAsync(Connection.DisposeAsync().AsTask()).ConfigureAwait(false);
        }
    }
}
