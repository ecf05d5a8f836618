using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using QcdMdp.Hosting;

namespace QcdMdp.Cluster;

/// <summary>This worker's Orleans silo, in a host of its own that starts once settings, broker and store have been checked.</summary>
internal static class Silo
{
    public static IHost Build(ClusterSettings settings, PartitionRunner runner, ILoggerFactory logs)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton(logs).AddSingleton<IHostLifetime, InnerLifetime>();
        builder.UseOrleans(silo =>
            silo.UseRedisClustering(redis => redis.ConfigurationOptions = settings.Redis!.Clone())
                .ConfigureEndpoints(settings.Endpoint.Address, settings.Endpoint.Port, gatewayPort: 0)
                .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "qcdmdp")
                .Configure<SiloMessagingOptions>(messaging =>
                    messaging.ResponseTimeout = messaging.SystemResponseTimeout = TimeSpan.FromSeconds(2)
                )
                // A cached address would wake a grain again on the worker that has just let it go.
                .Configure<GrainDirectoryOptions>(directory =>
                    directory.CachingStrategy = GrainDirectoryOptions.CachingStrategyType.None
                )
                .Configure<ClusterMembershipOptions>(membership =>
                {
                    // On the defaults a frozen worker keeps its partitions for a minute.
                    membership.ProbeTimeout = TimeSpan.FromSeconds(1);
                    membership.NumMissedProbesLimit = 2;
                    membership.ExtendProbeTimeoutDuringDegradation = false;
                    membership.TableRefreshTimeout = membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
                })
        );
        builder.Services.AddPlacementDirector<EvenPlacement, EvenPlacement.Director>();
        builder.Services.AddSingleton<Ownership>().AddSingleton(runner).AddSingleton<IFatalErrorHandler>(runner);
        return builder.Build();
    }
}
