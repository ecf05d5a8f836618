using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;
using QcdMdp.Cluster;
using QcdMdp.Hosting;
using QcdMdp.Hosting.Processing;
using QcdMdp.Hosting.State;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Lets the worker be one of many.</summary>
/// <example>
/// <code>
/// builder.Configuration["QcdMdp:Source"] = "nats";
/// builder.Configuration["QcdMdp:Cluster:Redis"] = redisAddress;
/// builder.Services.AddQcdMdp(builder.Configuration);
/// builder.Services.AddQcdMdpNats(builder.Configuration);
/// builder.Services.AddQcdMdpCluster(builder.Configuration);
/// </code>
/// </example>
public static class QcdMdpClusterServiceCollectionExtensions
{
    /// <summary>
    /// Makes the worker join a cluster if <c>QcdMdp:Cluster:Redis</c> is set, and otherwise leaves it alone. Call
    /// <c>AddQcdMdp</c> and <c>AddQcdMdpNats</c> too. It also adds that Redis as an <see cref="IStateArchive"/>.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="configuration">
    /// As for <c>AddQcdMdp</c>. The settings are in the worker's section <c>Cluster</c>.
    /// </param>
    public static IServiceCollection AddQcdMdpCluster(this IServiceCollection services, IConfiguration configuration)
    {
        services.AddSingleton(provider => new ClusterSettings(new SettingsReader(configuration, provider, "Cluster")));
        services.AddSingleton<IValidateOptions<QcdMdpOptions>>(provider =>
            provider.GetRequiredService<ClusterSettings>()
        );
        services.AddSingleton<IStateArchive, RedisArchive>();
        return services.AddSingleton<IPipelineRunner, ClusterRunner>();
    }
}
