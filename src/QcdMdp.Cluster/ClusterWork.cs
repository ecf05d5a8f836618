using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using QcdMdp.Hosting;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Processing;
using QcdMdp.Hosting.Settings;
using QcdMdp.Nats;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>One worker of a cluster. Twice a second it calls the grain of each partition that falls to it, which wakes or moves the grain.</summary>
internal sealed class ClusterWork(
    ClusterSettings settings,
    NatsSettings nats,
    WorkerSetup setup,
    Pump pump,
    Health health,
    ILoggerFactory logs
) : IWork
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(0.5);

    public string StatePlace => $"Redis at {settings.RedisAddress}";

    public async Task RunAsync(CancellationToken stop)
    {
        var partitions = await PartitionCount.AskAsync(nats, health, stop).ConfigureAwait(false);
        using var connection = await ConnectionMultiplexer.ConnectAsync(settings.Redis!).ConfigureAwait(false);
        var redis = connection.GetDatabase();
        while (!await AnswersAsync(redis).ConfigureAwait(false))
        {
            await Task.Delay(Beat, stop).ConfigureAwait(false);
        }
        await RedisStore.ClaimAsync(redis, setup.Plan, partitions).ConfigureAwait(false);

        var runner = new PartitionRunner(pump, nats, redis, health, logs.CreateLogger<Worker>());
        using var silo = Silo.Build(settings, runner, logs);
        try
        {
            await silo.StartAsync(stop).ConfigureAwait(false);
        }
        catch (Exception e) when (!stop.IsCancellationRequested)
        {
            throw new IOException(
                $"This worker could not join the cluster at {settings.Endpoint}: {e.GetBaseException().Message.TrimEnd('.')}. Give each worker its own QcdMdp:Cluster:Address or Port.",
                e
            );
        }

        try
        {
            await KeepRunningAsync(silo.Services, partitions, redis, runner.Fault, stop).ConfigureAwait(false);
        }
        finally
        {
            // Leaving in good order lets the others take over at once.
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(runner.Fault.IsFaulted ? 2 : 15));
            await silo.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task KeepRunningAsync(
        IServiceProvider silo,
        int partitions,
        IDatabase redis,
        Task fault,
        CancellationToken stop
    )
    {
        var grains = silo.GetRequiredService<IGrainFactory>();
        var ownership = silo.GetRequiredService<Ownership>();
        var calls = new Task?[partitions];
        Task? ping = null;
        while (true)
        {
            // A call that fails or hangs has met a change of membership, and is simply made again.
            for (var partition = 0; partition < partitions; partition++)
            {
                if (calls[partition] is not { IsCompleted: false } && ownership.IsMine(partition))
                {
                    (calls[partition] = grains.GetGrain<IPartitionGrain>(partition).KeepRunningAsync()).Ignore();
                }
            }

            ping = ping is { IsCompleted: false } ? ping : AnswersAsync(redis);
            await (await Task.WhenAny(fault, Task.Delay(Beat, stop)).ConfigureAwait(false)).ConfigureAwait(false);
        }
    }

    private async Task<bool> AnswersAsync(IDatabase redis)
    {
        const string Part = "The store";
        try
        {
            await RedisStore.ProbeAsync(redis).ConfigureAwait(false);
            health.Up(Part);
            return true;
        }
        catch (Exception e) when (e is RedisException or RedisTimeoutException)
        {
            health.Down(
                Part,
                e is RedisServerException
                    ? $"{StatePlace} said: {e.Message}"
                    : $"{StatePlace} does not answer, or refuses the password. Check QcdMdp:Cluster:Redis."
            );
            return false;
        }
    }
}
