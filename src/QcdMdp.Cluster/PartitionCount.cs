using System.Globalization;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Nats;

namespace QcdMdp.Cluster;

/// <summary>Asks the broker how many partitions it maps observations to, so that the number is set in one place.</summary>
internal static class PartitionCount
{
    private const string Question = "qcdmdp.partitions";

    public static async Task<int> AskAsync(NatsSettings settings, Health health, CancellationToken cancellationToken)
    {
        var link = new BrokerLink(settings, health, "The broker");
        await using var owned = link.ConfigureAwait(false);
        var answer = await link.RetryAsync(
                async (session, token) =>
                {
                    // A mapping turns the question's subject into one that ends with the number.
                    var answers = await session
                        .Connection.SubscribeCoreAsync<byte[]>(Question + ".*", cancellationToken: token)
                        .ConfigureAwait(false);
                    var unmapped = await session
                        .Connection.SubscribeCoreAsync<byte[]>(Question, cancellationToken: token)
                        .ConfigureAwait(false);
                    await session.Connection.PublishAsync(Question, cancellationToken: token).ConfigureAwait(false);
                    var first = await Task.WhenAny(
                            answers.Msgs.ReadAsync(token).AsTask(),
                            unmapped.Msgs.ReadAsync(token).AsTask()
                        )
                        .WaitAsync(TimeSpan.FromSeconds(5), token)
                        .ConfigureAwait(false);
                    return (await first.ConfigureAwait(false)).Subject;
                },
                cancellationToken
            )
            .ConfigureAwait(false);
        return
            int.TryParse(answer.Split('.')[^1], NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            && count is > 0 and <= 4096
            ? count
            : throw NatsSettings.Refusal(
                $"The broker at {settings.Address} does not map observations to partitions, which a cluster needs. Start it with config/service/nats-cluster.conf."
            );
    }
}
