using QcdMdp.Hosting.Monitoring;
using QcdMdp.RabbitMq.Connection;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace QcdMdp.RabbitMq.Input;

/// <summary>
/// The right to read and to publish. The broker lets only one connection have an exclusive queue, which it removes with
/// that connection, so workers take turns by declaring one.
/// </summary>
internal sealed class WorkerTurn(RabbitMqSettings settings, WorkerHealth health, RecentMessages recent)
    : IAsyncDisposable
{
    private const string Part = "This worker's turn on the input";

    /// <summary>
    /// How many looks in a row must find the turn free before it is taken from other state. That outlasts a
    /// reconnection, and a restart by the shipped unit.
    /// </summary>
    private const int LooksToReplace = 10;

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(1);

    private readonly QueueLink _link = new(settings, health, "The broker");
    private readonly SemaphoreSlim _taking = new(1);
    private Tenure? _tenure;

    /// <summary>
    /// The last position that had been taken when this worker last took over from another. An outcome up to there may
    /// have been answered by that one.
    /// </summary>
    public long DoubtfulThrough { get; private set; }

    /// <summary>Gives the present turn. Without one, it waits as a standby until it has one.</summary>
    public async Task<Tenure> HoldAsync(CancellationToken cancellationToken)
    {
        await _taking.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            while (_tenure is not { Session.Broken.IsCancellationRequested: false })
            {
                await _link.RetryAsync(WaitForTurnAsync, cancellationToken).ConfigureAwait(false);
            }

            return _tenure;
        }
        finally
        {
            _taking.Release();
        }
    }

    public Publication NoteOf(Tenure tenure, IReadOnlyList<(ulong Fingerprint, string Id)> ids) =>
        new(
            settings.Names.Handover,
            "note",
            new HandoverNote(tenure.Term, recent.Owner, HasLearned: recent.Last > 0, ids).ToBytes()
        );

    /// <summary>Fails unless the broker still knows the turn's connection, which a frozen worker cannot tell.</summary>
    public Task ConfirmAsync(Tenure tenure, CancellationToken cancellationToken) =>
        tenure.Session.Channel.QueueDeclarePassiveAsync(settings.Names.Turn, cancellationToken);

    public async ValueTask DisposeAsync()
    {
        await _link.DisposeAsync().ConfigureAwait(false);
        health.Forget(Part);
        _taking.Dispose();
    }

    private async Task WaitForTurnAsync(QueueSession session, CancellationToken cancellationToken)
    {
        var freeLooks = 0;
        while (true)
        {
            var tenure = await TryTakeAsync(session, cancellationToken).ConfigureAwait(false);
            freeLooks = tenure is null ? 0 : freeLooks + 1;
            if (tenure is { DisplacesState: false } || freeLooks >= LooksToReplace)
            {
                await BeginAsync(tenure!, cancellationToken).ConfigureAwait(false);
                return;
            }

            if (tenure is not null)
            {
                await session
                    .Channel.QueueDeleteAsync(settings.Names.Turn, cancellationToken: cancellationToken)
                    .ConfigureAwait(false);
            }

            health.ReportDown(
                Part,
                "another worker is at work on this queue, or was a moment ago, so this one waits as a standby. "
                    + "It will take over with only the state that it has itself."
            );
            await Task.Delay(LookInterval, cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task BeginAsync(Tenure tenure, CancellationToken cancellationToken)
    {
        DoubtfulThrough = tenure.FollowsOther ? recent.Last : DoubtfulThrough;
        await tenure.Session.Publisher.PublishAsync([NoteOf(tenure, [])], cancellationToken).ConfigureAwait(false);
        _tenure = tenure;
        health.ReportUp(Part);
    }

    // Null if another connection has the turn.
    private async Task<Tenure?> TryTakeAsync(QueueSession session, CancellationToken cancellationToken)
    {
        // A refusal closes the channel that it came on, so the session's own is not used.
        var channel = await session.Connection.CreateChannelAsync(null, cancellationToken).ConfigureAwait(false);
        await using var closing = channel.ConfigureAwait(false);
        try
        {
            await channel
                .QueueDeclareAsync(
                    settings.Names.Turn,
                    durable: false,
                    exclusive: true,
                    autoDelete: false,
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false);
        }
        catch (OperationInterruptedException e) when (e.ShutdownReason?.ReplyCode == Constants.ResourceLocked)
        {
            return null;
        }

        var messages = await QueueSession
            .PeekAllAsync(channel, settings.Names.Handover, cancellationToken)
            .ConfigureAwait(false);
        if (messages.Count > 0)
        {
            await channel
                .BasicNackAsync(messages[^1].DeliveryTag, multiple: true, requeue: true, cancellationToken)
                .ConfigureAwait(false);
        }

        await channel.CloseAsync(cancellationToken).ConfigureAwait(false);
        var notes = messages.Select(message => HandoverNote.FromBytes(message.Body.ToArray())).OfType<HandoverNote>();
        return new Tenure(session, [.. notes], recent.Owner);
    }
}
