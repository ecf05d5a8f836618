using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using QcdMdp.Hosting;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Processing;
using QcdMdp.Nats;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>
/// One worker of a cluster: it joins, runs the partitions that fall to it, and joins again if Redis forgets it.
/// </summary>
internal sealed partial class ClusterRunner(
    ClusterSettings settings,
    WorkerSetup setup,
    WorkerPipeline pipeline,
    WorkerHealth health,
    ILoggerFactory logs,
    IServiceProvider services
) : IPipelineRunner
{
    /// <summary>Alerts are written against this category, so the cluster's lines share it with the worker's.</summary>
    private const string LogCategory = "QcdMdp.Hosting.Worker";

    /// <summary>How often the partitions and Redis are looked at.</summary>
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(0.5);

    // Leaving in good order lets the others take over at once. After a fault that is unlikely to work.
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan TimeToLeaveAfterFault = TimeSpan.FromSeconds(2);

    private readonly ILogger _logger = logs.CreateLogger(LogCategory);

    public bool IsEnabled => settings.IsEnabled;

    public string StatePlace => $"Redis at {settings.RedisAddress}";

    public async Task RunAsync(CancellationToken stop)
    {
        var broker = services.GetRequiredService<NatsBroker>();
        var partitions = await broker.CountPartitionsAsync(stop).ConfigureAwait(false);
        while (true)
        {
            using var link = await RedisLink.OpenAsync(settings.Redis!).ConfigureAwait(false);
            var watch = new RedisWatch(link.Database, health, StatePlace);
            while (!await link.CheckAsync(watch).ConfigureAwait(false) && !link.IsStale)
            {
                await Task.Delay(Beat, stop).ConfigureAwait(false);
            }

            if (!link.IsStale)
            {
                await PrepareRedisAsync(link, partitions).ConfigureAwait(false);
                using var runner = new PartitionRunner(pipeline, broker, link.Database, setup.Plan, _logger);
                await ServeUntilRejoinAsync(runner, partitions, link, watch, stop).ConfigureAwait(false);
            }

            if (link.IsStale)
            {
                Reconnected(_logger);
            }
            else
            {
                RolledBack(_logger);
            }
        }
    }

    [LoggerMessage(
        26,
        LogLevel.Warning,
        "Redis has the policy {Policy}, under which it evicts state once it is full. Set maxmemory-policy to "
            + "noeviction."
    )]
    private static partial void MayEvict(ILogger logger, string policy);

    [LoggerMessage(
        27,
        LogLevel.Warning,
        "Redis answers only on a new connection, as after a failover. This worker joins the cluster again."
    )]
    private static partial void Reconnected(ILogger logger);

    [LoggerMessage(
        22,
        LogLevel.Warning,
        "Redis has gone back to an earlier state. "
            + "This worker joins the cluster again, and its keys catch up from the broker."
    )]
    private static partial void RolledBack(ILogger logger);

    private async Task PrepareRedisAsync(RedisLink link, int partitions)
    {
        await RedisClaim.EnsureAsync(link.Database, setup.Plan, partitions).ConfigureAwait(false);
        await link
            .Database.StringSetAsync(RedisKeys.ScenarioPath, setup.ScenarioPath, flags: CommandFlags.FireAndForget)
            .ConfigureAwait(false);
        if (await link.FindEvictionPolicyAsync().ConfigureAwait(false) is { } policy)
        {
            MayEvict(_logger, policy);
        }
    }

    // Orleans ignores a list of members that is older than one it has seen, so only a new silo can work with it.
    private async Task ServeUntilRejoinAsync(
        PartitionRunner runner,
        int partitions,
        RedisLink link,
        RedisWatch watch,
        CancellationToken stop
    )
    {
        using var silo = SiloHost.Build(settings, runner, logs);
        try
        {
            await silo.StartAsync(stop).ConfigureAwait(false);
        }
        catch (Exception e) when (!stop.IsCancellationRequested)
        {
            throw new IOException(
                $"This worker could not join the cluster at {settings.Endpoint}: "
                    + $"{e.GetBaseException().Message.TrimEnd('.')}. "
                    + "Give each worker its own QcdMdp:Cluster:Address or Port.",
                e
            );
        }

        var scenarios = new ScenarioComparison(link.Database, setup, settings.Endpoint.ToString(), _logger);
        var keeper = new PartitionKeeper(silo.Services, runner, partitions, health);
        try
        {
            Task check = link.CheckAsync(watch);
            while (!watch.HasRolledBack && !link.IsStale)
            {
                keeper.Beat();
                if (check.IsCompleted)
                {
                    check = Task.WhenAll(link.CheckAsync(watch), scenarios.LookAsync());
                }

                await Task.WhenAny(runner.Fault, Task.Delay(Beat, stop)).Unwrap().ConfigureAwait(false);
            }
        }
        finally
        {
            var canLeaveInOrder = !runner.Fault.IsFaulted && !watch.HasRolledBack && !link.IsStale;
            if (watch.HasRolledBack || link.IsStale)
            {
                silo.Services.GetRequiredService<DetachableMembership>().Detach();
            }

            using var patience = new CancellationTokenSource(canLeaveInOrder ? TimeToLeave : TimeToLeaveAfterFault);
            await silo.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await runner.StopAllAsync().ConfigureAwait(false);
        }
    }
}
