using Microsoft.Extensions.Logging;
using QcdMdp.Hosting.Settings;
using QcdMdp.Ordering;
using QcdMdp.Streaming.Events;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Hosting;

/// <summary>What the worker's options name, loaded and checked. Resolve it from dependency injection.</summary>
public sealed class WorkerSetup
{
    /// <summary>Enough simulated steps to see a change and its alarm.</summary>
    private const long DefaultSteps = 200;

    /// <summary>The value of <c>Steps</c> that sets no limit.</summary>
    private const long NoEnd = 0;

    private readonly Lazy<Plan> _plan;
    private readonly Lazy<History?> _history;
    private volatile Plan? _changedPlan;

    internal WorkerSetup(QcdMdpOptions options, InputFiles files, ILogger logger, CancellationToken stopping)
    {
        Options = options;
        Scenario = files.Scenario!;
        ScenarioPath = files.ScenarioFiles?.FullPath;
        ScenarioFingerprint = files.ScenarioFiles?.Fingerprint;
        var steps = options.Steps ?? (files.Demand is null ? DefaultSteps : NoEnd);
        Simulation = new SimulationOptions
        {
            Items = options.Items ?? 1,
            Steps = steps == NoEnd ? null : steps,
            Interval = TimeSpan.FromMilliseconds(options.Interval ?? 0),
            Seed = options.Seed,
            Changes = NamedChanges(options.ChangeAt, Scenario),
            Demand = files.Demand,
        };
        _plan = new(() =>
        {
            var plan = files.SolvedPlan ?? Scenario.Plan(new PlanningLog(logger), stopping);
            foreach (var note in plan.Notes)
            {
                logger.Planned(note);
            }

            return plan;
        });
        Periods = EventSettings.From(options) is { } periods
            ? periods with
            {
                Backorders = Scenario.Inventory?.Backorders ?? false,
            }
            : null;
        _history = new(() =>
            options.History is { } path ? HistoryFile.Learn(path, Plan, Periods?.Period, logger, stopping) : null
        );
    }

    /// <summary>The options, which are known to be valid.</summary>
    public QcdMdpOptions Options { get; }

    /// <summary>The scenario that the worker started with.</summary>
    public Scenario Scenario { get; }

    /// <summary>The full path of its file. Null where a plan is registered.</summary>
    public string? ScenarioPath { get; }

    /// <summary>
    /// A short digest of the scenario file and items table now in force. Null where a plan is registered.
    /// </summary>
    public string? ScenarioFingerprint { get; private set; }

    /// <summary>The simulated plants that the options describe.</summary>
    public SimulationOptions Simulation { get; }

    /// <summary>
    /// The plan now in force, which follows the scenario file. It is solved when this is first asked for.
    /// </summary>
    public Plan Plan => _changedPlan ?? _plan.Value;

    /// <summary>Null for a worker that reads observations.</summary>
    internal PeriodOptions? Periods { get; }

    /// <summary>What new keys start from, if anything. It is learned when this is first asked for.</summary>
    internal History? History => _history.Value;

    internal void Change(Plan plan, string fingerprint)
    {
        _changedPlan = plan;
        ScenarioFingerprint = fingerprint;
    }

    // A change that names no regime is to the next in the list, and from the last back to the first.
    private static (long, string)[]? NamedChanges(string? changeAt, Scenario scenario)
    {
        var regimes = scenario.AllRegimes();
        if (changeAt is null || regimes.Count == 0)
        {
            return null;
        }

        string RegimeAfter(int changes) => regimes[changes % regimes.Count].Name;
        return
        [
            .. ChangeSchedule
                .Parse(changeAt)!
                .Select((change, index) => (change.Step, change.Regime ?? RegimeAfter(index + 1))),
        ];
    }

    /// <summary>Silent for a plan that is quick, and a line every few seconds for one that is not.</summary>
    private sealed class PlanningLog(ILogger logger) : IProgress<string>
    {
        private const int MillisecondsBetweenLines = 3000;

        private long _lastLine = Environment.TickCount64;

        public void Report(string value)
        {
            if (Environment.TickCount64 - _lastLine < MillisecondsBetweenLines)
            {
                return;
            }

            _lastLine = Environment.TickCount64;
            logger.Planned(value);
        }
    }
}
