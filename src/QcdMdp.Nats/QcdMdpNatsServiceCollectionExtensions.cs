using Microsoft.Extensions.Configuration;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Transport;
using QcdMdp.Nats;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds NATS JetStream to the worker.</summary>
public static class QcdMdpNatsServiceCollectionExtensions
{
    /// <summary>Adds the source and sink named <c>nats</c>, set up by the <c>QcdMdp:Nats</c> section. Call <c>AddQcdMdp</c> too.</summary>
    public static IServiceCollection AddQcdMdpNats(this IServiceCollection services, IConfiguration configuration)
    {
        var settings = new NatsSettings(configuration);
        return services
            .AddSingleton(settings)
            .AddSingleton(settings.Reader)
            .AddKeyedSingleton<IObservationSource>("nats", (provider, _) =>
                new JetStreamSource(settings, provider.GetRequiredService<Health>())
            )
            .AddKeyedSingleton<IDecisionSink>("nats", (provider, _) =>
                new JetStreamSink(settings, provider.GetRequiredService<Health>())
            );
    }
}
