using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace QcdMdp.Service.Tests.Rig;

/// <summary>
/// Reads the output by sequence number, through any outage.
/// </summary>
internal sealed class OutputDrain(Broker broker)
{
    private static readonly NatsJSFetchOpts Fetch = new() { MaxMsgs = 5000, Expires = TimeSpan.FromSeconds(1) };

    /// <summary>A message's sequence number is its index plus one.</summary>
    public List<(string Subject, string Body)> Received { get; } = [];

    private ulong NextSequence => (ulong)Received.Count + 1;

    /// <summary>One round, which may meet an outage and can then be made again.</summary>
    public async Task DrainAsync()
    {
        var reader = new ConsumerConfig
        {
            DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
            OptStartSeq = NextSequence,
            AckPolicy = ConsumerConfigAckPolicy.None,
            MemStorage = true,
            NumReplicas = 1,
        };
        var consumer = await broker.JetStream.CreateConsumerAsync(Broker.Out, reader);
        using var patience = new CancellationTokenSource(5 * Fetch.Expires.Value);
        await foreach (var message in consumer.FetchAsync<string>(Fetch, cancellationToken: patience.Token))
        {
            if (message.Metadata.Value.Sequence.Stream != NextSequence)
            {
                throw new NatsException($"Message {NextSequence} was skipped.");
            }

            Received.Add((message.Subject, message.Data));
        }
    }
}
