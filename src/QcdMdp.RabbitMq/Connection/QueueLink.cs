using QcdMdp.Hosting.Monitoring;

namespace QcdMdp.RabbitMq.Connection;

/// <summary>A connection that is replaced after any failure, and whose outages are reported.</summary>
/// <param name="settings">The broker.</param>
/// <param name="health">Told of outages.</param>
/// <param name="part">What they are reported as.</param>
internal sealed class QueueLink(RabbitMqSettings settings, WorkerHealth health, string part) : IAsyncDisposable
{
    // The wait between attempts doubles from the first to the longest.
    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    private QueueSession? _session;
    private TimeSpan _nextWait = FirstWait;

    /// <summary>Does some work, and again after each failure of the broker, until it succeeds.</summary>
    /// <param name="work">Its token is also cancelled when the connection breaks.</param>
    /// <param name="cancellationToken">Gives up.</param>
    /// <returns>The connection on which it succeeded.</returns>
    public async Task<QueueSession> RetryAsync(
        Func<QueueSession, CancellationToken, Task> work,
        CancellationToken cancellationToken
    )
    {
        while (true)
        {
            try
            {
                var session = _session ??= await OpenAsync(cancellationToken).ConfigureAwait(false);
                using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, session.Broken);
                await work(session, either.Token).ConfigureAwait(false);
                _nextWait = FirstWait;
                health.ReportUp(part);
                return session;
            }
            catch (Exception e) when (QueueSession.IsOutage(e) || settings.RefusalFor(e) is not null)
            {
                await DropAsync(e, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Gives up the connection after a failure, and waits before the next is tried.</summary>
    public async Task DropAsync(Exception failure, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (settings.RefusalFor(failure) is { } refusal)
        {
            throw refusal;
        }

        ReportDown(QueueSession.Describe(failure, _session));
        await CloseAsync().ConfigureAwait(false);
        await Task.Delay(_nextWait, cancellationToken).ConfigureAwait(false);
        _nextWait = 2 * _nextWait < LongestWait ? 2 * _nextWait : LongestWait;
    }

    public async ValueTask DisposeAsync()
    {
        await CloseAsync().ConfigureAwait(false);
        health.Forget(part);
    }

    private async Task<QueueSession> OpenAsync(CancellationToken cancellationToken)
    {
        var session = await QueueSession.OpenAsync(settings, cancellationToken).ConfigureAwait(false);

        // A broker that is short of memory or disk stops reading from publishers, and the worker then just waits.
        session.Connection.ConnectionBlockedAsync += (_, blocked) =>
        {
            ReportDown($"it takes no messages for now: {blocked.Reason}");
            return Task.CompletedTask;
        };
        session.Connection.ConnectionUnblockedAsync += (_, _) =>
        {
            health.ReportUp(part);
            return Task.CompletedTask;
        };
        return session;
    }

    private void ReportDown(string reason) => health.ReportDown(part, $"{settings.Address}: {reason}.");

    private ValueTask CloseAsync() => Interlocked.Exchange(ref _session, null)?.DisposeAsync() ?? default;
}
