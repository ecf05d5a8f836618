using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using QcdMdp.Hosting;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Transport;
using QcdMdp.Nats;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds NATS JetStream to the worker.</summary>
/// <example>
/// <code>
/// builder.Configuration["QcdMdp:Source"] = "nats";
/// builder.Services.AddQcdMdp(builder.Configuration).AddQcdMdpNats(builder.Configuration);
/// </code>
/// </example>
public static class QcdMdpNatsServiceCollectionExtensions
{
    /// <summary>
    /// Adds the source and sink named <c>nats</c>, and <see cref="NatsBroker"/>. Call <c>AddQcdMdp</c> too.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="configuration">
    /// As for <c>AddQcdMdp</c>. The settings are in the worker's section <c>Nats</c>.
    /// </param>
    public static IServiceCollection AddQcdMdpNats(this IServiceCollection services, IConfiguration configuration)
    {
        services.AddSingleton(provider => new NatsSettings(new SettingsReader(configuration, provider, "Nats")));
        services.AddSingleton<IValidateOptions<QcdMdpOptions>>(provider =>
            provider.GetRequiredService<NatsSettings>().Reader
        );
        services.AddSingleton(provider => new NatsBroker(
            provider.GetRequiredService<NatsSettings>(),
            provider.GetRequiredService<WorkerHealth>(),
            provider.GetRequiredService<ILogger<NatsBroker>>()
        ));
        services.AddSingleton(provider => provider.GetRequiredService<NatsBroker>().CreateLoneTransport());
        services.AddKeyedSingleton<IDeadLetters>(NatsBroker.SourceName, (provider, _) =>
            provider.GetRequiredService<NatsBroker>().CreateDeadLetters()
        );
        services.AddKeyedSingleton<IObservationSource>(NatsBroker.SourceName, (provider, _) =>
            provider.GetRequiredService<NatsTransport>()
        );
        return services.AddKeyedSingleton<IDecisionSink>(NatsBroker.SourceName, (provider, _) =>
            provider.GetRequiredService<NatsTransport>()
        );
    }
}
