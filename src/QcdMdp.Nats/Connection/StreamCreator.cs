using Microsoft.Extensions.Logging;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace QcdMdp.Nats.Connection;

/// <summary>Creates the streams that are missing. Those that exist are left as they are.</summary>
internal sealed partial class StreamCreator(INatsJSContext jetStream, BrokerContext context)
{
    /// <summary>The fewest that go on working when one server is lost.</summary>
    private const int ClusterReplicas = 3;

    /// <summary>
    /// Room for the records of the most partitions. Some accounts refuse a stream that has no such limit.
    /// </summary>
    private const long StateStreamBytes = 8 << 20;

    /// <summary>
    /// Some five million messages. It is the size of a stream where the account demands one, and has no limit.
    /// </summary>
    private const long DemandedStreamBytes = 1 << 30;

    /// <summary>
    /// Three streams of this share, with their replicas, leave a quarter of an account's storage free.
    /// </summary>
    private const int SharesOfStorage = 4;

    /// <summary>
    /// A cluster that has only just started does not know all its servers yet, so it is given ten seconds.
    /// </summary>
    private const int AttemptsForPeers = 20;
    private static readonly TimeSpan WaitForPeers = TimeSpan.FromSeconds(0.5);

    public async Task CreateMissingAsync(CancellationToken cancellationToken)
    {
        var names = context.Names;
        StreamConfig[] streams =
        [
            new(names.StateStream, [names.State + ">"]) { MaxMsgsPerSubject = 1, MaxBytes = StateStreamBytes },
            new(names.InputStream, [names.Input + ">", names.Partitioned + ">"]),
            new(names.DecisionStream, [names.Decisions + ">"]),
            new(names.DeadLetterStream, [names.DeadLetters + ">"]),
        ];
        var replicas = context.Settings.Replicas ?? ClusterReplicas;
        foreach (var stream in streams)
        {
            if (!await ExistsAsync(stream.Name!, cancellationToken).ConfigureAwait(false))
            {
                replicas = await CreateAsync(stream, replicas, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    [LoggerMessage(
        30,
        LogLevel.Warning,
        "The broker has too few servers for three replicas, so {Stream} has two, and stops if either is lost."
    )]
    private static partial void TooFewServers(ILogger logger, string stream);

    [LoggerMessage(
        31,
        LogLevel.Warning,
        "The account demands a size for each stream, so {Stream} holds {Bytes} bytes, and then drops its "
            + "oldest messages."
    )]
    private static partial void SizeDemanded(ILogger logger, string stream, long bytes);

    private async Task<bool> ExistsAsync(string stream, CancellationToken cancellationToken)
    {
        try
        {
            await jetStream.GetStreamAsync(stream, cancellationToken: cancellationToken).ConfigureAwait(false);
            return true;
        }
        catch (NatsJSApiException e) when (e.Error.ErrCode == JetStreamErrors.StreamNotFound)
        {
            return false;
        }
    }

    // Returns the replicas that the broker could give.
    private async Task<int> CreateAsync(StreamConfig stream, int replicas, CancellationToken cancellationToken)
    {
        var mayUseFewer = context.Settings.Replicas is null;
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await jetStream
                    .CreateStreamAsync(stream with { NumReplicas = replicas }, cancellationToken)
                    .ConfigureAwait(false);
                return replicas;
            }
            catch (NatsJSApiException e) when (e.Error.ErrCode == JetStreamErrors.ReplicasNeedCluster)
            {
                replicas = mayUseFewer
                    ? 1
                    : throw SettingsReader.Refusal(
                        Invariant(
                            $"QcdMdp:Nats:Replicas is {replicas}, but the broker at {context.Settings.Address} "
                                + $"is a single server. Leave it out, or use a cluster."
                        )
                    );
            }
            catch (NatsJSApiException e)
                when (e.Error.ErrCode == JetStreamErrors.StreamNeedsSize && stream.MaxBytes <= 0)
            {
                stream = stream with
                {
                    MaxBytes = await AllowedSizeAsync(replicas, cancellationToken).ConfigureAwait(false),
                };
                SizeDemanded(context.Logger, stream.Name!, stream.MaxBytes);
            }
            catch (NatsJSApiException e) when (mayUseFewer && replicas == ClusterReplicas && LacksServers(e))
            {
                await Task.Delay(WaitForPeers, cancellationToken).ConfigureAwait(false);
                if (attempt == AttemptsForPeers)
                {
                    replicas--;
                    TooFewServers(context.Logger, stream.Name!);
                }
            }
        }
    }

    private async Task<long> AllowedSizeAsync(int replicas, CancellationToken cancellationToken)
    {
        var account = await jetStream.GetAccountInfoAsync(cancellationToken).ConfigureAwait(false);
        var limits =
            account.Tiers?.TryGetValue(Invariant($"R{replicas}"), out var tier) == true ? tier.Limits : account.Limits;
        long[] sizes =
        [
            limits.MaxStorage / SharesOfStorage / replicas,
            limits.StorageMaxStreamBytes,
            DemandedStreamBytes,
        ];
        return sizes.Where(size => size > 0).Min();
    }

    private static bool LacksServers(NatsJSApiException refusal) =>
        refusal.Error.ErrCode is JetStreamErrors.NoSuitablePeers or JetStreamErrors.InsufficientResources;
}
