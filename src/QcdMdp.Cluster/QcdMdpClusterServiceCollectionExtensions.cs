using Microsoft.Extensions.Configuration;
using QcdMdp.Cluster;
using QcdMdp.Hosting.Processing;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Lets the worker be one of many.</summary>
public static class QcdMdpClusterServiceCollectionExtensions
{
    /// <summary>
    /// Makes the worker join a cluster if <c>QcdMdp:Cluster:Redis</c> is set, and otherwise leaves it alone. Call <c>AddQcdMdp</c> and
    /// <c>AddQcdMdpNats</c> too.
    /// </summary>
    public static IServiceCollection AddQcdMdpCluster(this IServiceCollection services, IConfiguration configuration)
    {
        var settings = new ClusterSettings(configuration);
        services.AddSingleton(settings.Reader);
        return settings.Redis is null ? services : services.AddSingleton(settings).AddSingleton<IWork, ClusterWork>();
    }
}
