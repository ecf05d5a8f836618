using System.Text;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Nats.Connection;

/// <summary>What delivery asks of a broker, on a real connection.</summary>
internal sealed class ConnectedJetStream(NatsConnection connection, NatsJSContext jetStream, CancellationToken broken)
    : IJetStream
{
    private static readonly NatsSubOpts PingPatience = new() { Timeout = TimeSpan.FromSeconds(1) };

    private readonly PublishWindow _window = new(connection, broken);

    public async Task<StreamFacts> DescribeAsync(string stream, CancellationToken cancellationToken)
    {
        var info = (
            await jetStream.GetStreamAsync(stream, cancellationToken: cancellationToken).ConfigureAwait(false)
        ).Info;
        if (info.Cluster is { Leader: null or "" })
        {
            throw new TryAgainException($"the stream {stream} has no leader. Start more of its servers");
        }

        var serverLimit = connection.ServerInfo!.MaxPayload;
        return new StreamFacts
        {
            FirstSequence = info.State.Messages == 0 ? (long)info.State.LastSeq + 1 : (long)info.State.FirstSeq,
            LastSequence = (long)info.State.LastSeq,
            MaxMessageBytes = info.Config.MaxMsgSize > 0 ? Math.Min(info.Config.MaxMsgSize, serverLimit) : serverLimit,
            IsReplicated = info.Config.NumReplicas > 1,
            IsEmptiedByReading = info.Config.Retention != StreamConfigRetention.Limits,
        };
    }

    public Task<StoredEntry?> GetAsync(string stream, long sequence, CancellationToken cancellationToken) =>
        GetAsync(stream, new StreamMsgGetRequest { Seq = (ulong)sequence }, cancellationToken);

    public Task<StoredEntry?> GetLastAsync(string stream, string subject, CancellationToken cancellationToken) =>
        GetAsync(stream, new StreamMsgGetRequest { LastBySubj = subject }, cancellationToken);

    public Task<Receipts> PublishAsync(
        IReadOnlyList<Publication> publications,
        int mostInFlight,
        CancellationToken cancellationToken
    ) => _window.PublishAsync(publications, mostInFlight, cancellationToken);

    public async Task<Presence> PingAsync(string subject, CancellationToken cancellationToken)
    {
        try
        {
            await connection
                .RequestAsync<string, string>(
                    subject,
                    "",
                    replyOpts: PingPatience,
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false);
            return Presence.Alive;
        }
        catch (NatsNoRespondersException)
        {
            return Presence.Gone;
        }
        catch (NatsNoReplyException)
        {
            return Presence.Silent;
        }
    }

    private static string? IdIn(string? encodedHeaders)
    {
        const string Label = PublishWindow.IdHeader + ": ";
        var lines = Encoding.ASCII.GetString(Convert.FromBase64String(encodedHeaders ?? "")).Split("\r\n");
        return lines.FirstOrDefault(line => line.StartsWith(Label, StringComparison.Ordinal))?[Label.Length..];
    }

    private async Task<StoredEntry?> GetAsync(
        string stream,
        StreamMsgGetRequest request,
        CancellationToken cancellationToken
    )
    {
        try
        {
            var subject = $"{jetStream.Opts.Prefix}.STREAM.MSG.GET.{stream}";
            var answer = await jetStream
                .JSRequestResponseAsync<StreamMsgGetRequest, StreamMsgGetResponse>(
                    subject,
                    request,
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false);
            var message = answer.Message;
            return new StoredEntry((long)message.Seq, IdIn(message.Hdrs), message.Data, message.Time);
        }
        catch (NatsJSApiException e) when (e.Error.ErrCode == JetStreamErrors.NoMessageFound)
        {
            return null;
        }
    }
}
