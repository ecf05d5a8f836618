using System.Net.Sockets;
using NATS.Client.Core;
using NATS.Client.JetStream;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Nats.Connection;

/// <summary>
/// A connection that is replaced, never mended. The client's own reconnection would send what it had buffered after
/// what was lost. Here the owner starts again on a new connection, from what the broker really holds.
/// </summary>
/// <param name="context">The broker.</param>
/// <param name="part">What an outage is reported as.</param>
internal sealed class BrokerLink(BrokerContext context, string part) : IAsyncDisposable
{
    private const int LongestError = 300;

    // The wait between attempts doubles from the first to the longest.
    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    /// <summary>A farewell on a dead connection hangs and then fails, and neither matters.</summary>
    private static readonly TimeSpan FarewellTime = TimeSpan.FromSeconds(0.5);

    private BrokerSession? _session;
    private TimeSpan _nextWait = FirstWait;

    public static bool IsOutage(Exception failure) =>
        failure
            is NatsException
                or OperationCanceledException
                or TimeoutException
                or SocketException
                or ObjectDisposedException;

    /// <summary>Gives a farewell to the broker a moment.</summary>
    public static async Task AllowFarewellAsync(Task farewell) =>
        await farewell.WaitAsync(FarewellTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public Task RetryAsync(Func<BrokerSession, CancellationToken, Task> work, CancellationToken cancellationToken) =>
        RetryAsync(
            async (session, token) =>
            {
                await work(session, token).ConfigureAwait(false);
                return true;
            },
            cancellationToken
        );

    /// <summary>Does some work, and again after each failure of the broker, until it succeeds.</summary>
    /// <param name="work">Its token is also cancelled when the connection breaks.</param>
    /// <param name="cancellationToken">Gives up.</param>
    public async Task<T> RetryAsync<T>(
        Func<BrokerSession, CancellationToken, Task<T>> work,
        CancellationToken cancellationToken
    )
    {
        while (true)
        {
            try
            {
                var session = _session ?? await OpenAsync(cancellationToken).ConfigureAwait(false);
                using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, session.Broken);
                var result = await work(session, either.Token).ConfigureAwait(false);
                _nextWait = FirstWait;
                context.Health.ReportUp(part);
                return result;
            }
            catch (TryAgainException setback)
            {
                if (setback.IsOutage)
                {
                    ReportDown(setback.Message);
                }

                await WaitAsync(cancellationToken).ConfigureAwait(false);
            }
            catch (Exception e) when (IsOutage(e) || context.Settings.RefusalFor(e) is not null)
            {
                await DropAsync(e, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Gives up the connection after a failure, and waits before the next is tried.</summary>
    public async Task DropAsync(Exception failure, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (context.Settings.RefusalFor(failure) is { } refusal)
        {
            throw refusal;
        }

        ReportDown(
            failure switch
            {
                _ when _session?.Forbidden is { } forbidden =>
                    $"it said: {MessageText.OneLine(forbidden, LongestError)}. Give this user that permission",
                OperationCanceledException => "the connection was lost",
                NatsNoRespondersException or NatsJSApiNoResponseException =>
                    "JetStream does not answer. Start the server with -js, or enough of its cluster to elect a leader",
                _ => failure.Message,
            }
        );
        await CloseAsync().ConfigureAwait(false);
        await WaitAsync(cancellationToken).ConfigureAwait(false);
    }

    public async ValueTask DisposeAsync()
    {
        await CloseAsync().ConfigureAwait(false);
        context.Health.Forget(part);
    }

    private async Task<BrokerSession> OpenAsync(CancellationToken cancellationToken)
    {
        var connection = await context.Connector.ConnectAsync(cancellationToken).ConfigureAwait(false);
        var session = _session = new BrokerSession(connection);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, session.Broken);
        await new StreamCreator(session.JetStream, context).CreateMissingAsync(either.Token).ConfigureAwait(false);
        return session;
    }

    private void ReportDown(string reason) =>
        context.Health.ReportDown(part, $"{context.Settings.Address}: {reason.TrimEnd('.')}.");

    private Task WaitAsync(CancellationToken cancellationToken)
    {
        var wait = _nextWait;
        _nextWait = 2 * wait < LongestWait ? 2 * wait : LongestWait;
        return Task.Delay(wait, cancellationToken);
    }

    /// <summary>Ends the connection. The next work makes a new one.</summary>
    public ValueTask CloseAsync() => Interlocked.Exchange(ref _session, null)?.DisposeAsync() ?? default;
}
