using System.Reactive.Concurrency;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using QcdMdp;
using QcdMdp.Hosting;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Processing;
using QcdMdp.Hosting.Settings;
using QcdMdp.Hosting.Simulation;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming.Events;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds the worker to a host.</summary>
/// <remarks>
/// A registered <see cref="Plan"/> stands in for the scenario file, a registered <see cref="IStateStore"/> for the
/// state folder, and a registered <see cref="IScheduler"/> for real time. Starting the host throws
/// <see cref="OptionsValidationException"/> with every wrong setting. When its source ends the worker stops the host,
/// and after a fault it sets <see cref="Environment.ExitCode"/> too. Its readiness is the health check <c>qcdmdp</c>.
/// </remarks>
/// <example>
/// The worker between two channels:
/// <code>
/// builder.Services.AddQcdMdp(options => options.Scenario = scenarioPath);
/// builder.Services.AddQcdMdpSource(services => observations.Reader.ReadAllAsync());
/// builder.Services.AddQcdMdpSink((services, decision, token) => decisions.Writer.WriteAsync(decision, token));
/// </code>
/// </example>
public static class QcdMdpServiceCollectionExtensions
{
    private const string TypedSourceName = "application";

    /// <summary>
    /// Adds the worker, with the sources <c>simulated</c> and <c>stdin</c>, set up from configuration.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="configuration">The worker's own section, or a configuration that holds it as <c>QcdMdp</c>.</param>
    public static IServiceCollection AddQcdMdp(this IServiceCollection services, IConfiguration configuration)
    {
        ArgumentNullException.ThrowIfNull(configuration);

        // Keyed by the configuration, so that one reader both fills the options and reports what it could not use.
        services.TryAddKeyedSingleton(configuration, (provider, _) => new SettingsReader(configuration, provider));
        SettingsReader Reader(IServiceProvider provider) =>
            provider.GetRequiredKeyedService<SettingsReader>(configuration);

        services.AddSingleton<IConfigureOptions<QcdMdpOptions>>(provider => new OptionsFromConfiguration(
            Reader(provider)
        ));
        services.AddSingleton<IValidateOptions<QcdMdpOptions>>(Reader);
        return AddWorker(services);
    }

    /// <summary>Adds the worker, set up in code. This can follow the other overload, to change some settings.</summary>
    /// <param name="services">The host's services.</param>
    /// <param name="configure">Sets the options.</param>
    public static IServiceCollection AddQcdMdp(this IServiceCollection services, Action<QcdMdpOptions> configure) =>
        AddWorker(services.Configure(configure));

    /// <summary>
    /// Runs a driven plant for as long as the host runs. It needs no <c>AddQcdMdp</c>, and may be called for several.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="service">The plant, its source, its sink and its state file.</param>
    public static IServiceCollection AddQcdMdpPlant<TState, TAction>(
        this IServiceCollection services,
        PlantService<TState, TAction> service
    )
    {
        ArgumentNullException.ThrowIfNull(service);
        return services
            .AddLogging()
            .AddSingleton<IHostedService>(provider => new PlantWorker<TState, TAction>(
                service,
                provider,
                provider.GetRequiredService<ILogger<Worker>>()
            ));
    }

    /// <summary>Makes a stream of your own observations the worker's source. A slow worker slows the stream.</summary>
    /// <param name="services">The host's services.</param>
    /// <param name="observations">Gives the stream, once, when the worker starts. It should heed cancellation.</param>
    public static IServiceCollection AddQcdMdpSource(
        this IServiceCollection services,
        Func<IServiceProvider, IAsyncEnumerable<Observation>> observations
    )
    {
        ArgumentNullException.ThrowIfNull(observations);
        return AddTypedSource(services, provider => TypedSource.Of(observations(provider)));
    }

    /// <summary>The same for a stream that pushes. While the worker is behind, <c>OnNext</c> blocks.</summary>
    /// <param name="services">The host's services.</param>
    /// <param name="observations">Subscribed to when the worker starts.</param>
    public static IServiceCollection AddQcdMdpSource(
        this IServiceCollection services,
        IObservable<Observation> observations
    )
    {
        ArgumentNullException.ThrowIfNull(observations);
        return services.AddQcdMdpSource(_ => TypedSource.Pull(observations));
    }

    /// <summary>
    /// Makes a stream of your own events the worker's source. Its periods are days, unless the options say.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="events">Gives the stream, once, when the worker starts. It should heed cancellation.</param>
    public static IServiceCollection AddQcdMdpEvents(
        this IServiceCollection services,
        Func<IServiceProvider, IAsyncEnumerable<StockEvent>> events
    )
    {
        ArgumentNullException.ThrowIfNull(events);
        services.PostConfigure<QcdMdpOptions>(options => options.Period ??= Period.Day.ToString());
        return AddTypedSource(services, provider => TypedSource.Of(events(provider)));
    }

    /// <summary>The same for a stream that pushes. While the worker is behind, <c>OnNext</c> blocks.</summary>
    /// <param name="services">The host's services.</param>
    /// <param name="events">Subscribed to when the worker starts.</param>
    public static IServiceCollection AddQcdMdpEvents(this IServiceCollection services, IObservable<StockEvent> events)
    {
        ArgumentNullException.ThrowIfNull(events);
        return services.AddQcdMdpEvents(_ => TypedSource.Pull(events));
    }

    /// <summary>Hands each decision to a function of your own, in order, in place of standard output.</summary>
    /// <remarks>If it throws, the worker stops. With durable state, that batch comes again at the next start.</remarks>
    /// <param name="services">The host's services.</param>
    /// <param name="handle">Takes the services, a decision and a token that ends a stop which takes too long.</param>
    public static IServiceCollection AddQcdMdpSink(
        this IServiceCollection services,
        Func<IServiceProvider, Decision, CancellationToken, ValueTask> handle
    )
    {
        ArgumentNullException.ThrowIfNull(handle);
        services.AddSingleton(provider => new DecisionHandlerSink(
            (decision, token) => handle(provider, decision, token)
        ));
        return services.AddSingleton<IDecisionSink>(provider => provider.GetRequiredService<DecisionHandlerSink>());
    }

    private static IServiceCollection AddTypedSource(
        IServiceCollection services,
        Func<IServiceProvider, TypedSource> create
    )
    {
        services.AddKeyedSingleton<IObservationSource>(TypedSourceName, (provider, _) => create(provider));
        return services.PostConfigure<QcdMdpOptions>(options => options.Source = TypedSourceName);
    }

    private static IServiceCollection AddWorker(IServiceCollection services)
    {
        if (services.Any(service => service.ServiceType == typeof(WorkerSetup)))
        {
            return services;
        }

        AddSetup(services);
        AddMonitoring(services);
        AddTransports(services);
        services.AddSingleton<StateStoreChoice>();
        services.TryAddSingleton<IScheduler>(DefaultScheduler.Instance);
        services.AddSingleton(provider => new WorkerPipeline(provider));
        services.AddSingleton<LonePipelineRunner>();
        return services.AddHostedService<Worker>();
    }

    private static void AddSetup(IServiceCollection services)
    {
        services.AddOptions();
        services.AddSingleton<InputFiles>();
        services.AddSingleton<ScenarioWatch>();
        services.AddSingleton<IValidateOptions<QcdMdpOptions>, OptionsValidator>();
        services.AddSingleton(provider => new WorkerSetup(
            provider.GetRequiredService<IOptions<QcdMdpOptions>>().Value,
            provider.GetRequiredService<InputFiles>(),
            provider.GetRequiredService<ILogger<Worker>>(),
            provider.GetService<IHostApplicationLifetime>()?.ApplicationStopping ?? default
        ));
    }

    private static void AddMonitoring(IServiceCollection services)
    {
        services.AddMetrics();
        services.AddSingleton(provider => new WorkerHealth(provider.GetRequiredService<ILogger<Worker>>()));
        services.AddSingleton<RecentActivity>();
        services.AddSingleton<WorkerMonitor>();
        services.AddHealthChecks().AddCheck<ReadinessCheck>("qcdmdp", tags: ["ready"]);
        services.AddHostedService<StatusServer>();
    }

    private static void AddTransports(IServiceCollection services)
    {
        services.TryAddSingleton<IDecisionSink>(_ => new JsonLinesSink(StandardOutput.Open()));
        services.TryAddKeyedSingleton<IObservationSource>("stdin", (_, _) =>
            new JsonLinesSource(Console.OpenStandardInput())
        );
        services.AddSingleton<SimulatedTransport>();
        services.AddKeyedSingleton<IObservationSource>(QcdMdpOptions.SimulatedSource, (provider, _) =>
            provider.GetRequiredService<SimulatedTransport>()
        );
        services.AddKeyedSingleton<IDecisionSink>(QcdMdpOptions.SimulatedSource, (provider, _) =>
            provider.GetRequiredService<SimulatedTransport>()
        );
    }
}
