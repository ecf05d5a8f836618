using System.Buffers;
using System.Reactive.Linq;
using System.Threading.Channels;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using QcdMdp.Nats.Connection;
using QcdMdp.Nats.Delivery;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Nats;

/// <summary>The plant's side of the broker: observations go out, and the decisions of a worker come back.</summary>
internal sealed class PlantExchange(NatsJSContext jetStream, NatsNames names)
{
    /// <summary>At the client's quarter of a second apart, enough to outlast an election.</summary>
    private const int PublishAttempts = 20;

    public static IObservable<Decision> Create(IObservable<Observation> observations, BrokerContext context) =>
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
                return ShortConnection.UseAsync(context, jetStream =>
                    new PlantExchange(jetStream, context.Names).RunAsync(
                        outgoing.Reader,
                        decisions,
                        context,
                        cancellationToken
                    )
                );
            }
        );

    private async Task RunAsync(
        ChannelReader<Observation> outgoing,
        IObserver<Decision> decisions,
        BrokerContext context,
        CancellationToken cancellationToken
    )
    {
        using var finished = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        try
        {
            await new StreamCreator(jetStream, context).CreateMissingAsync(cancellationToken).ConfigureAwait(false);
            var consumer = await WatchNewDecisionsAsync(cancellationToken).ConfigureAwait(false);
            var sending = SendAsync(outgoing, finished.Token);
            var receiving = ReceiveAsync(consumer, decisions, finished.Token);
            await Task.WhenAny(sending, receiving).Unwrap().ConfigureAwait(false);
        }
        finally
        {
            await finished.CancelAsync().ConfigureAwait(false);
        }
    }

    private static async Task ReceiveAsync(
        INatsJSConsumer consumer,
        IObserver<Decision> decisions,
        CancellationToken cancellationToken
    )
    {
        await foreach (
            var message in consumer.ConsumeAsync<byte[]>(cancellationToken: cancellationToken).ConfigureAwait(false)
        )
        {
            if (DecisionJson.Read(message.Data) is { } decision)
            {
                decisions.OnNext(decision);
            }
        }
    }

    private async Task<INatsJSConsumer> WatchNewDecisionsAsync(CancellationToken cancellationToken)
    {
        var stream = await jetStream
            .GetStreamAsync(names.DecisionStream, cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        var fromNext = new NatsJSOrderedConsumerOpts
        {
            DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
            OptStartSeq = stream.Info.State.LastSeq + 1,
        };
        return await stream.CreateOrderedConsumerAsync(fromNext, cancellationToken).ConfigureAwait(false);
    }

    private async Task SendAsync(ChannelReader<Observation> outgoing, CancellationToken cancellationToken)
    {
        var body = new ArrayBufferWriter<byte>();
        var run = Guid.NewGuid().ToString("N");
        var sent = 0L;
        await foreach (var observation in outgoing.ReadAllAsync(cancellationToken).ConfigureAwait(false))
        {
            body.ResetWrittenCount();
            MessageWriter.Write(body, observation with { Reset = observation.Action is null });
            sent++;
            var subject = names.Input + NatsNames.TokenFor(observation.Key);
            var options = new NatsJSPubOpts { MsgId = MessageId.Of(run, sent), RetryAttempts = PublishAttempts };
            var receipt = await jetStream
                .PublishAsync(subject, body.WrittenMemory, opts: options, cancellationToken: cancellationToken)
                .ConfigureAwait(false);
            if (receipt.Error is { } error)
            {
                throw new NatsJSApiException(error);
            }
        }
    }
}
