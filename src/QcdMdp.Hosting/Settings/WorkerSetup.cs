using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using QcdMdp.Hosting.Transport;
using QcdMdp.Inventory;
using QcdMdp.Logs;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Hosting.Settings;

/// <summary>What the settings name, loaded and checked. Creating it reports everything that is wrong at once.</summary>
internal sealed class WorkerSetup
{
    private readonly Lazy<Plan> _plan;

    /// <exception cref="OptionsValidationException">Some settings, or the files they name, are wrong.</exception>
    public WorkerSetup(
        WorkerSettings settings,
        IEnumerable<SettingsReader> readers,
        IServiceProvider services,
        ILogger<Worker> logger
    )
    {
        Settings = settings;
        var problems = readers.SelectMany(reader => reader.Problems).ToList();
        if (
            !services
                .GetRequiredService<IServiceProviderIsKeyedService>()
                .IsKeyedService(typeof(IObservationSource), settings.Source)
        )
        {
            problems.Add(
                $"QcdMdp:Source is {MessageText.Quote(settings.Source)}, which is not registered. Use simulated, stdin or, where it has been added, nats."
            );
        }
        if (settings.Source != WorkerSettings.Simulated && settings.Demand is not null)
        {
            problems.Add(
                $"QcdMdp:Demand is set, but it drives only the simulated source, and the source is {MessageText.Quote(settings.Source)}. Remove one."
            );
        }

        var given = services.GetService<Plan>();
        if (given is null && settings.Scenario is null)
        {
            problems.Add("QcdMdp:Scenario is missing. Name a scenario file, or register a Plan.");
        }
        var scenario = given?.Scenario
            ?? (settings.Scenario is { } path ? Attempt(() => Scenario.Load(path), problems) : null);
        var demand = settings.Demand is { } file
            ? Attempt(() => ReadDemand(file, settings.Items, logger), problems)
            : null;
        if (scenario is null || problems.Count > 0)
        {
            throw new OptionsValidationException(SettingsReader.Root, typeof(WorkerSettings), problems);
        }

        Scenario = scenario;
        Simulation = new SimulationOptions
        {
            Items = settings.Items ?? 1,
            Steps = settings.Steps,
            Interval = settings.Interval ?? default,
            Seed = settings.Seed,
            Changes = NamedChanges(settings, scenario),
            Demand = demand,
        };
        _plan = new(() =>
        {
            var plan = given
                ?? scenario.Plan(
                    new PlanningLog(logger),
                    services.GetService<IHostApplicationLifetime>()?.ApplicationStopping ?? default
                );
            foreach (var note in plan.Notes)
            {
                logger.Planned(note);
            }
            return plan;
        });
    }

    public WorkerSettings Settings { get; }

    public Scenario Scenario { get; }

    public SimulationOptions Simulation { get; }

    public Plan Plan => _plan.Value;

    private static T? Attempt<T>(Func<T> load, List<string> problems)
        where T : class
    {
        try
        {
            return load();
        }
        catch (Exception e) when (e is ScenarioException or LogException)
        {
            problems.AddRange((e as ScenarioException)?.Problems ?? [e.Message]);
            return null;
        }
    }

    private static DemandSeries[] ReadDemand(string path, int? items, ILogger logger)
    {
        using var log = Log.Open([path]);
        DemandSeries[] series = [.. log.Series().Take(items ?? int.MaxValue)];
        foreach (var row in log.Summary.Rejected)
        {
            logger.Rejected(Invariant($"{row.File} line {row.Line}"), row.Reason);
        }
        return series;
    }

    // A change that names no regime is to the next in the list, and from the last back to the first.
    private static (long, string)[]? NamedChanges(WorkerSettings settings, Scenario scenario)
    {
        var regimes = scenario.AllRegimes();
        return regimes.Count == 0
            ? null
            : settings
                .ChangeAt?.Select(
                    (change, index) => (change.Step, change.Regime ?? regimes[(index + 1) % regimes.Count].Name)
                )
                .ToArray();
    }

    // Silent for a plan that is quick, and a line every few seconds for one that is not.
    private sealed class PlanningLog(ILogger logger) : IProgress<string>
    {
        private long _last = Environment.TickCount64;

        public void Report(string value)
        {
            if (Environment.TickCount64 - _last < 3000)
            {
                return;
            }
            _last = Environment.TickCount64;
            logger.Planned(value);
        }
    }
}
