using System.Buffers;
using System.Reactive.Linq;
using System.Threading.Channels;
using QcdMdp.RabbitMq.Connection;
using QcdMdp.RabbitMq.Input;
using QcdMdp.Streaming.Json;
using RabbitMQ.Client;

namespace QcdMdp.RabbitMq;

/// <summary>The broker that the settings name, for a plant to build on. Resolve it from dependency injection.</summary>
public sealed class RabbitMqBroker
{
    /// <summary>The value of <c>QcdMdp:Source</c> that chooses this broker.</summary>
    public const string SourceName = "rabbitmq";

    private readonly RabbitMqSettings _settings;

    internal RabbitMqBroker(RabbitMqSettings settings) => _settings = settings;

    /// <summary>The broker's URLs, with no secret in them.</summary>
    public string Address => _settings.Address;

    /// <summary>
    /// The plant's side of the broker, for <c>SimulatedFeed.Drive</c>: sends observations, and gives the decisions of
    /// whichever worker answers. Each request is sent as a reset, so that a plant can be run again.
    /// </summary>
    public IObservable<Decision> Exchange(IObservable<Observation> observations) =>
        Observable.Create<Decision>(
            (decisions, cancellationToken) =>
            {
                // A closed loop has at most one round in flight, which bounds this queue.
                var outgoing = Channel.CreateUnbounded<Observation>();
                observations.Subscribe(
                    observation => outgoing.Writer.TryWrite(observation),
                    () => outgoing.Writer.Complete(),
                    cancellationToken
                );
                return QueueSession.UseOnceAsync(
                    _settings,
                    (session, token) => RunAsync(session, outgoing.Reader, decisions, token),
                    cancellationToken
                );
            }
        );

    private static async Task ReceiveAsync(
        QueueFeed feed,
        IObserver<Decision> decisions,
        CancellationToken cancellationToken
    )
    {
        await foreach (var delivery in feed.Deliveries.ReadAllAsync(cancellationToken).ConfigureAwait(false))
        {
            if (DecisionJson.Read(delivery.Body) is { } decision)
            {
                decisions.OnNext(decision);
            }
        }
    }

    // The plant listens on a passing queue of its own, and so takes nothing from the decisions' real readers.
    private async Task RunAsync(
        QueueSession session,
        ChannelReader<Observation> outgoing,
        IObserver<Decision> decisions,
        CancellationToken cancellationToken
    )
    {
        var channel = session.Channel;
        var name = $"{_settings.Names.Decisions}.plant-{Guid.NewGuid():N}";
        await channel.QueueDeclareAsync(name, cancellationToken: cancellationToken).ConfigureAwait(false);
        await channel
            .QueueBindAsync(name, _settings.Names.Decisions, routingKey: "#", cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        var feed = new QueueFeed(session);
        await channel.BasicConsumeAsync(name, autoAck: true, feed, cancellationToken).ConfigureAwait(false);

        using var finished = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        try
        {
            var sending = SendAsync(session, outgoing, finished.Token);
            await Task.WhenAny(sending, ReceiveAsync(feed, decisions, finished.Token)).Unwrap().ConfigureAwait(false);
        }
        finally
        {
            await finished.CancelAsync().ConfigureAwait(false);
        }
    }

    private async Task SendAsync(
        QueueSession session,
        ChannelReader<Observation> outgoing,
        CancellationToken cancellationToken
    )
    {
        while (await outgoing.WaitToReadAsync(cancellationToken).ConfigureAwait(false))
        {
            var round = new List<Publication>();
            while (outgoing.TryRead(out var observation))
            {
                var body = new ArrayBufferWriter<byte>();
                MessageWriter.Write(body, observation with { Reset = observation.Action is null });
                round.Add(
                    new Publication(
                        _settings.Names.Input,
                        RabbitMqNames.RoutingKeyFor(observation.Key),
                        body.WrittenMemory
                    )
                );
                round[^1].Properties.MessageId = Guid.NewGuid().ToString("N");
            }

            await session.Publisher.PublishAsync(round, cancellationToken).ConfigureAwait(false);
        }
    }
}
