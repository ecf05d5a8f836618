using System.Buffers;
using System.Reactive.Linq;
using System.Text.Json;
using System.Threading.Channels;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Nats;

/// <summary>The plant's side of the broker: observations go out, and the decisions of whichever worker answers come back.</summary>
internal static class BrokerPipeline
{
    /// <summary>Each opening request is sent as a reset, so that a plant can be run again against the same worker.</summary>
    public static IObservable<Decision> Through(IObservable<Observation> observations, NatsSettings settings) =>
        Observable.Create<Decision>(
            (observer, cancellationToken) =>
            {
                // A closed loop has at most one round in flight, which bounds this queue.
                var outgoing = Channel.CreateUnbounded<Observation>();
                observations.Subscribe(
                    observation => outgoing.Writer.TryWrite(observation),
                    () => outgoing.Writer.Complete(),
                    cancellationToken
                );
                return RunAsync(outgoing.Reader, observer, settings, cancellationToken);
            }
        );

    private static async Task RunAsync(
        ChannelReader<Observation> outgoing,
        IObserver<Decision> observer,
        NatsSettings settings,
        CancellationToken cancellationToken
    )
    {
        var connection = new NatsConnection(settings.Options);
        await using var owned = connection.ConfigureAwait(false);
        using var finished = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        try
        {
            await connection.ConnectAsync().ConfigureAwait(false);
            var jetStream = new NatsJSContext(connection);
            await Subjects.EnsureStreamsAsync(jetStream, cancellationToken).ConfigureAwait(false);
            var stream = await jetStream
                .GetStreamAsync(Subjects.OutStream, null, cancellationToken)
                .ConfigureAwait(false);
            var consumer = await stream
                .CreateOrderedConsumerAsync(
                    new()
                    {
                        DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
                        OptStartSeq = stream.Info.State.LastSeq + 1,
                    },
                    cancellationToken
                )
                .ConfigureAwait(false);
            await (
                await Task.WhenAny(
                        SendAsync(jetStream, outgoing, finished.Token),
                        ReceiveAsync(consumer, observer, finished.Token)
                    )
                    .ConfigureAwait(false)
            ).ConfigureAwait(false);
        }
        catch (NatsException e)
        {
            throw settings.Hopeless(e)
                ?? (Exception)
                    new IOException(
                        $"The broker at {settings.Address} cannot be used: {e.Message.TrimEnd('.')}. Start nats-server -js, or give --nats-url.",
                        e
                    );
        }
        finally
        {
            await finished.CancelAsync().ConfigureAwait(false);
        }
    }

    private static async Task SendAsync(
        NatsJSContext jetStream,
        ChannelReader<Observation> outgoing,
        CancellationToken cancellationToken
    )
    {
        var body = new ArrayBufferWriter<byte>();
        var run = Guid.NewGuid().ToString("N");
        var count = 0L;
        await foreach (var observation in outgoing.ReadAllAsync(cancellationToken).ConfigureAwait(false))
        {
            body.ResetWrittenCount();
            MessageWriter.Write(body, observation with { Reset = observation.Action is null });
            var options = new NatsJSPubOpts { MsgId = PublishedSoFar.MessageId(run, ++count), RetryAttempts = 20 };
            var receipt = await jetStream
                .PublishAsync(
                    Subjects.In + Subjects.TokenFor(observation.Key),
                    body.WrittenMemory,
                    opts: options,
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false);
            if (receipt.Error is { } error)
            {
                throw new NatsJSApiException(error);
            }
        }
    }

    private static async Task ReceiveAsync(
        INatsJSConsumer consumer,
        IObserver<Decision> observer,
        CancellationToken cancellationToken
    )
    {
        await foreach (
            var message in consumer.ConsumeAsync<byte[]>(cancellationToken: cancellationToken).ConfigureAwait(false)
        )
        {
            if (Read(message.Data) is { } decision)
            {
                observer.OnNext(decision);
            }
        }
    }

    private static Decision? Read(byte[]? json)
    {
        try
        {
            return JsonSerializer.Deserialize<Decision>(json, Format) is { Key: not null, Regime: not null } decision
                ? decision
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static JsonSerializerOptions Format { get; } =
        new(JsonSerializerDefaults.Web)
        {
            Converters = { new System.Text.Json.Serialization.JsonStringEnumConverter() },
        };
}
