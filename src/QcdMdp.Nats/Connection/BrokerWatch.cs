using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Nats.Connection;

/// <summary>
/// A connection that does no work, and so outlasts the troubles of those that do. On it the process tells a standby
/// that it is alive, and looks at the streams, so that even an idle worker knows when it is not ready.
/// </summary>
internal sealed class BrokerWatch(BrokerContext context) : IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    /// <summary>A stream whose servers are down is not refused: nobody answers for it.</summary>
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(3);

    private readonly BrokerLink _link = new(context, "The broker");
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource _isAnswering = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _gate = new();
    private BrokerSession? _answeringOn;
    private Task? _watching;

    /// <summary>The name under which this process answers.</summary>
    public string WorkerId { get; } = Guid.NewGuid().ToString("N");

    /// <summary>Starts watching if it has not yet, and returns once other workers can reach this one.</summary>
    public Task StartAsync(CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            _watching ??= Task.Run(() => WatchAsync(_closing.Token), CancellationToken.None);
        }

        return Task.WhenAny(_isAnswering.Task, _watching).Unwrap().WaitAsync(cancellationToken);
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync().ConfigureAwait(false);
        await (_watching ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _link.DisposeAsync().ConfigureAwait(false);
    }

    private static async Task AnswerAsync(INatsSub<byte[]> questions, CancellationToken broken)
    {
        await foreach (var question in questions.Msgs.ReadAllAsync(broken).ConfigureAwait(false))
        {
            if (question.ReplyTo is not null)
            {
                await question.ReplyAsync("alive", cancellationToken: broken).ConfigureAwait(false);
            }
        }
    }

    private static bool IsFull(StreamInfo stream) =>
        stream.Config is { Discard: StreamConfigDiscard.New, MaxMsgs: > 0 }
        && stream.State.Messages >= stream.Config.MaxMsgs;

    private async Task WatchAsync(CancellationToken closing)
    {
        while (true)
        {
            await _link.RetryAsync(LookAsync, closing).ConfigureAwait(false);
            await Task.Delay(Interval, closing).ConfigureAwait(false);
        }
    }

    private async Task LookAsync(BrokerSession session, CancellationToken cancellationToken)
    {
        var names = context.Names;
        if (_answeringOn != session)
        {
            var questions = await session
                .Connection.SubscribeCoreAsync<byte[]>(names.Workers + WorkerId, cancellationToken: session.Broken)
                .ConfigureAwait(false);
            await session.Connection.PingAsync(cancellationToken).ConfigureAwait(false);

            // It ends with the connection, whose loss the next look reports.
            _ = AnswerAsync(questions, session.Broken);
            _answeringOn = session;
            _isAnswering.TrySetResult();
        }

        foreach (
            var name in new[] { names.InputStream, names.DecisionStream, names.DeadLetterStream, names.StateStream }
        )
        {
            var stream = await DescribeAsync(session, name, cancellationToken).ConfigureAwait(false);
            if (stream.Cluster is { Leader: null or "" })
            {
                throw new TryAgainException($"the stream {name} has no leader. Start more of its servers");
            }

            if (name == names.DecisionStream && IsFull(stream))
            {
                throw new TryAgainException($"the stream {name} is full. Consume from it, or raise its limits");
            }
        }
    }

    private static async Task<StreamInfo> DescribeAsync(
        BrokerSession session,
        string name,
        CancellationToken cancellationToken
    )
    {
        try
        {
            var asking = session.JetStream.GetStreamAsync(name, cancellationToken: cancellationToken).AsTask();
            var stream = await asking.WaitAsync(AnswerTime, cancellationToken).ConfigureAwait(false);
            return stream.Info;
        }
        catch (NatsJSApiException e) when (e.Error.ErrCode != JetStreamErrors.StreamNotFound)
        {
            throw new TryAgainException($"the stream {name} cannot be used: {e.Message}");
        }
        catch (TimeoutException)
        {
            throw new TryAgainException($"the stream {name} does not answer. Start more of its servers");
        }
    }
}
