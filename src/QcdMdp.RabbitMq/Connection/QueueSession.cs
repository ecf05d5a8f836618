using System.Net.Sockets;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace QcdMdp.RabbitMq.Connection;

/// <summary>One connection with one channel, for as long as both last.</summary>
internal sealed class QueueSession : IAsyncDisposable
{
    /// <summary>A farewell on a dead connection hangs and then fails, and neither matters.</summary>
    private static readonly TimeSpan FarewellTime = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _broken = new();

    private QueueSession(IConnection connection, IChannel channel)
    {
        Connection = connection;
        Channel = channel;
        Publisher = new ConfirmWindow(channel);
        channel.ChannelShutdownAsync += (_, reason) => BreakAsync(reason.ReplyText);
    }

    public IConnection Connection { get; }

    public IChannel Channel { get; }

    public ConfirmWindow Publisher { get; }

    public CancellationToken Broken => _broken.Token;

    public string WhyBroken { get; private set; } = "the connection was lost";

    /// <summary>Connects, and creates the exchanges and queues that are missing.</summary>
    public static async Task<QueueSession> OpenAsync(RabbitMqSettings settings, CancellationToken cancellationToken)
    {
        var connection = await settings.ConnectAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            await Topology.CreateMissingAsync(connection, settings.Names, cancellationToken).ConfigureAwait(false);
            var options = new CreateChannelOptions(
                publisherConfirmationsEnabled: true,
                publisherConfirmationTrackingEnabled: false
            );
            return new QueueSession(
                connection,
                await connection.CreateChannelAsync(options, cancellationToken).ConfigureAwait(false)
            );
        }
        catch
        {
            await CloseAsync(connection).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>For a tool, which unlike the worker does not wait for a broker that is down.</summary>
    /// <exception cref="IOException">The broker cannot be used.</exception>
    public static async Task UseOnceAsync(
        RabbitMqSettings settings,
        Func<QueueSession, CancellationToken, Task> work,
        CancellationToken cancellationToken
    )
    {
        QueueSession? session = null;
        try
        {
            session = await OpenAsync(settings, cancellationToken).ConfigureAwait(false);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, session.Broken);
            await work(session, either.Token).ConfigureAwait(false);
        }
        catch (Exception e)
            when (!cancellationToken.IsCancellationRequested && (IsOutage(e) || settings.RefusalFor(e) is not null))
        {
            var message =
                $"The broker at {settings.Address} cannot be used: {Describe(e, session)}. Start rabbitmq-server, "
                + $"or give --rabbitmq-url.";
            throw settings.RefusalFor(e) ?? (Exception)new IOException(message, e);
        }
        finally
        {
            if (session is not null)
            {
                await session.DisposeAsync().ConfigureAwait(false);
            }
        }
    }

    /// <summary>Takes the messages that a queue now holds, and acknowledges none.</summary>
    /// <remarks>
    /// The number is the one that comes with the first message. Asked for its length, a quorum queue that is starting
    /// or busy answers zero.
    /// </remarks>
    public static async Task<List<BasicGetResult>> PeekAllAsync(
        IChannel channel,
        string queue,
        CancellationToken cancellationToken
    )
    {
        var messages = new List<BasicGetResult>();
        while (await channel.BasicGetAsync(queue, autoAck: false, cancellationToken).ConfigureAwait(false) is { } next)
        {
            messages.Add(next);
            if (messages.Count > messages[0].MessageCount)
            {
                break;
            }
        }

        return messages;
    }

    public static bool IsOutage(Exception failure) =>
        failure
            is RabbitMQClientException
                or IOException
                or SocketException
                or OperationCanceledException
                or TimeoutException
                or ObjectDisposedException;

    public static string Describe(Exception failure, QueueSession? session)
    {
        const int LongestReason = 300;
        var reason = failure switch
        {
            OperationCanceledException => session?.WhyBroken ?? "it does not answer",
            OperationInterruptedException { ShutdownReason: { } shutdown } => shutdown.ReplyText,
            _ => failure.GetBaseException().Message,
        };
        return MessageText.OneLine(reason, LongestReason).TrimEnd('.');
    }

    public Task BreakAsync(string why)
    {
        WhyBroken = why;

        // Not awaited, since this is the client's own thread.
        _ = _broken.CancelAsync();
        return Task.CompletedTask;
    }

    public ValueTask DisposeAsync() => new(CloseAsync(Connection));

    // Closing in good order lets the last acknowledgement reach the broker.
    private static async Task CloseAsync(IConnection connection)
    {
        await connection
            .AbortAsync(FarewellTime)
            .WaitAsync(FarewellTime)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await connection
            .DisposeAsync()
            .AsTask()
            .WaitAsync(FarewellTime)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
