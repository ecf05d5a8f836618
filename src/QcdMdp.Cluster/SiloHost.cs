using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace QcdMdp.Cluster;

/// <summary>
/// This worker's Orleans silo, in a host of its own that starts once the broker and the store are checked.
/// </summary>
internal static class SiloHost
{
    private const string ClusterName = "qcdmdp";

    // On Orleans's defaults a frozen worker keeps its partitions for a minute. With these it is a few seconds.
    private const int MissedProbesToEvict = 2;
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MembershipRefresh = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(2);

    public static IHost Build(ClusterSettings settings, PartitionRunner runner, ILoggerFactory logs)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton(logs).AddSingleton<IHostLifetime, InnerLifetime>();
        builder.UseOrleans(silo => Configure(silo, settings));
        builder.Services.AddPlacementDirector<EvenPlacement, EvenPlacement.Director>();
        builder
            .Services.AddSingleton<PartitionOwnership>()
            .AddSingleton(runner)
            .AddSingleton<IFatalErrorHandler>(runner);
        MakeMembershipDetachable(builder.Services);
        return builder.Build();
    }

    private static void MakeMembershipDetachable(IServiceCollection services)
    {
        var redisTable = services.Last(service => service.ServiceType == typeof(IMembershipTable));
        services.Remove(redisTable);

        // It is kept under a key, so that the host still closes its connection.
        services.Add(
            redisTable.ImplementationType is { } type
                ? ServiceDescriptor.KeyedSingleton(typeof(IMembershipTable), ClusterName, type)
                : ServiceDescriptor.KeyedSingleton(typeof(IMembershipTable), ClusterName, (provider, _) =>
                    redisTable.ImplementationFactory!(provider)
                )
        );
        services.AddSingleton(provider => new DetachableMembership(
            provider.GetRequiredKeyedService<IMembershipTable>(ClusterName)
        ));
        services.AddSingleton<IMembershipTable>(provider => provider.GetRequiredService<DetachableMembership>());
    }

    private static void Configure(ISiloBuilder silo, ClusterSettings settings)
    {
        const int NoClients = 0;
        silo.UseRedisClustering(redis => redis.ConfigurationOptions = settings.Redis!.Clone());
        silo.ConfigureEndpoints(settings.Endpoint.Address, settings.Endpoint.Port, gatewayPort: NoClients);
        silo.Configure<ClusterOptions>(cluster =>
        {
            cluster.ClusterId = ClusterName;
            cluster.ServiceId = ClusterName;
        });
        silo.Configure<SiloMessagingOptions>(messaging =>
        {
            messaging.ResponseTimeout = CallTimeout;
            messaging.SystemResponseTimeout = CallTimeout;
        });

        // A cached address would wake a grain again on the worker that has just let it go.
        silo.Configure<GrainDirectoryOptions>(directory =>
            directory.CachingStrategy = GrainDirectoryOptions.CachingStrategyType.None
        );
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            membership.ProbeTimeout = ProbeInterval;
            membership.NumMissedProbesLimit = MissedProbesToEvict;
            membership.ExtendProbeTimeoutDuringDegradation = false;
            membership.TableRefreshTimeout = MembershipRefresh;
            membership.IAmAliveTablePublishTimeout = MembershipRefresh;
        });
    }
}
