using Microsoft.Extensions.Logging;
using QcdMdp.Inventory;
using QcdMdp.Logs;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting.Settings;

/// <summary>
/// The scenario and the recorded demand that the options name. They are read once, when they are checked.
/// </summary>
internal sealed class InputFiles(ILogger<Worker> logger, Plan? registeredPlan = null)
{
    private readonly Lock _gate = new();
    private List<string>? _problems;

    /// <summary>The plan that is registered, or that a plan file held. Null where a scenario is to be solved.</summary>
    public Plan? SolvedPlan { get; private set; } = registeredPlan;

    public Scenario? Scenario { get; private set; } = registeredPlan?.Scenario;

    /// <summary>Null where a plan is registered.</summary>
    public ScenarioFiles? ScenarioFiles { get; private set; }

    public IReadOnlyList<DemandSeries>? Demand { get; private set; }

    /// <returns>What is wrong with the files.</returns>
    public IReadOnlyList<string> Load(QcdMdpOptions options)
    {
        lock (_gate)
        {
            return _problems ??= [
                .. LoadScenario(options.Plan ?? options.Scenario, isPlan: options.Plan is not null),
                .. LoadDemand(options),
            ];
        }
    }

    private IReadOnlyList<string> LoadScenario(string? path, bool isPlan)
    {
        if (SolvedPlan is not null)
        {
            return [];
        }

        if (path is null)
        {
            return ["QcdMdp:Scenario is missing. Name a scenario file, or register a Plan."];
        }

        try
        {
            // Looked at first, so that a change during the loading is not missed.
            ScenarioFiles = ScenarioFiles.Look(Path.GetFullPath(path.Replace('\0', '?')));
            SolvedPlan = isPlan ? Plan.Load(path) : null;
            Scenario = SolvedPlan?.Scenario ?? Scenario.Load(path);
            return [];
        }
        catch (ScenarioException e)
        {
            return e.Problems;
        }
        catch (StateException e)
        {
            return [e.Message];
        }
    }

    private IReadOnlyList<string> LoadDemand(QcdMdpOptions options)
    {
        if (options.Demand is null)
        {
            return [];
        }

        try
        {
            using var log = Log.Open([options.Demand], new LogOptions { Drivers = Scenario?.Drivers });
            Demand = [.. log.Series().Take(options.Items ?? int.MaxValue)];
            foreach (var row in log.Summary.Rejected)
            {
                logger.Rejected(Invariant($"{row.File} line {row.Line}"), row.Reason);
            }

            return [];
        }
        catch (LogException e)
        {
            return [e.Message];
        }
    }
}
