using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;
using QcdMdp.Hosting;
using QcdMdp.Hosting.Transport;
using QcdMdp.RabbitMq;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds RabbitMQ to the worker.</summary>
/// <example><code>
/// builder.Configuration["QcdMdp:Source"] = "rabbitmq";
/// builder.Services.AddQcdMdp(builder.Configuration).AddQcdMdpRabbitMq(builder.Configuration);
/// </code></example>
public static class QcdMdpRabbitMqServiceCollectionExtensions
{
    /// <summary>
    /// Adds the source and sink named <c>rabbitmq</c>, and <see cref="RabbitMqBroker"/>. Call <c>AddQcdMdp</c> too.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="configuration">
    /// As for <c>AddQcdMdp</c>. The settings are in the worker's section <c>RabbitMq</c>.
    /// </param>
    public static IServiceCollection AddQcdMdpRabbitMq(this IServiceCollection services, IConfiguration configuration)
    {
        const string Name = RabbitMqBroker.SourceName;
        services.AddSingleton(provider => new RabbitMqSettings(
            new SettingsReader(configuration, provider, "RabbitMq")
        ));
        services.AddSingleton<IValidateOptions<QcdMdpOptions>>(provider =>
            provider.GetRequiredService<RabbitMqSettings>().Reader
        );
        services.AddSingleton(provider => new RabbitMqBroker(provider.GetRequiredService<RabbitMqSettings>()));
        services.AddSingleton<RabbitMqTransport>();
        services.AddKeyedSingleton<IDeadLetters, RabbitMqDeadLetters>(Name);
        services.AddKeyedSingleton<IObservationSource>(Name, (provider, _) =>
            provider.GetRequiredService<RabbitMqTransport>()
        );
        return services.AddKeyedSingleton<IDecisionSink>(Name, (provider, _) =>
            provider.GetRequiredService<RabbitMqTransport>()
        );
    }
}
