using System.Reactive.Concurrency;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection.Extensions;
using QcdMdp.Hosting;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Processing;
using QcdMdp.Hosting.Settings;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds the worker to a host.</summary>
public static class QcdMdpServiceCollectionExtensions
{
    /// <summary>Adds the worker, set up by the <c>QcdMdp</c> section, with the sources <c>simulated</c> and <c>stdin</c>.</summary>
    /// <remarks>
    /// A registered <see cref="QcdMdp.Plan"/> stands in for the scenario file, and a registered <see cref="IScheduler"/> for real time.
    /// Starting the host throws <see cref="Options.OptionsValidationException"/> with every wrong setting. When its source ends the
    /// worker stops the host, and after a fault it sets <see cref="Environment.ExitCode"/> too.
    /// </remarks>
    public static IServiceCollection AddQcdMdp(this IServiceCollection services, IConfiguration configuration)
    {
        var settings = new WorkerSettings(configuration);
        services.AddMetrics().AddSingleton(settings).AddSingleton(settings.Reader);
        services
            .AddSingleton<WorkerSetup>()
            .AddSingleton<Health>()
            .AddSingleton<WorkerMonitor>()
            .AddSingleton<Pump>()
            .AddSingleton<SimulatedLoop>();
        services.TryAddSingleton<IScheduler>(DefaultScheduler.Instance);
        services.TryAddSingleton<IWork, SoloWork>();
        services.TryAddSingleton<IDecisionSink>(_ => new JsonLinesSink(StandardOutput.Open()));
        services.TryAddKeyedSingleton<IObservationSource>("stdin", (_, _) =>
            new JsonLinesSource(Console.OpenStandardInput())
        );
        services.AddKeyedSingleton<IObservationSource>(WorkerSettings.Simulated, (provider, _) =>
            provider.GetRequiredService<SimulatedLoop>()
        );
        services.AddKeyedSingleton<IDecisionSink>(WorkerSettings.Simulated, (provider, _) =>
            provider.GetRequiredService<SimulatedLoop>()
        );
        if (settings.State is { } folder)
        {
            services.AddSingleton<IStateStore>(provider => new SqliteStore(
                folder,
                provider.GetRequiredService<WorkerSetup>().Plan
            ));
        }
        if (settings.Http is not null)
        {
            services.AddSingleton<RecentActivity>().AddHostedService<StatusServer>();
        }
        return services.AddHostedService<Worker>();
    }
}
