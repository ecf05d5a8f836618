using QcdMdp.Inventory;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Simulation;

/// <summary>
/// Simulated plants that move in rounds. In the first round each asks for an action. In each later one it applies its
/// last decision and reports the transition. Whoever drives them sets the pace and carries the messages, as
/// <c>SimulatedFeed</c> does with Rx. Not thread-safe.
/// </summary>
public sealed class PlantFleet
{
    /// <summary>The most plants in a fleet.</summary>
    public const int MaxItems = 10_000_000;

    private readonly RegimeSampler _sampler;
    private readonly long _lastStep;
    private readonly OrderedDictionary<string, FleetMember> _members = [];
    private bool _hasStarted;

    /// <summary>Creates the plants, each in state 0.</summary>
    /// <exception cref="ScenarioException">The scenario cannot be simulated with these options.</exception>
    public PlantFleet(Scenario scenario, SimulationOptions options)
    {
        ScenarioRules.Enforce(scenario);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Items, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Items, MaxItems);
        if (options.Demand is null && scenario.Regimes.Count == 0)
        {
            throw new ScenarioException(
                "regimes is missing, so there is no demand to simulate. Add the regimes, or give recorded demand."
            );
        }

        if (options.Demand is not null && scenario.Inventory is null)
        {
            throw new ScenarioException(
                "inventory is missing, and recorded demand needs a shelf. Use an inventory scenario."
            );
        }

        _sampler = new RegimeSampler(scenario);
        _lastStep = options.Steps ?? long.MaxValue;
        var changes = options
            .Changes?.OrderBy(change => change.Step)
            .Select(change => (change.Step, RegimeNamed(change.Regime)))
            .ToArray();
        if (options.Demand is { } recorded)
        {
            AddShelves(scenario, recorded);
        }
        else
        {
            AddPlants(options, changes);
        }
    }

    /// <summary>The plants' names.</summary>
    public IReadOnlyList<string> Keys => _members.Keys;

    /// <summary>How many plants have reported and have had no decision yet.</summary>
    public int Waiting { get; private set; }

    /// <summary>Before the first round: puts a plant where an earlier run left it, with nothing on order.</summary>
    public void Resume(string key, long step, int state) => _members[key].Resume(step, state);

    /// <summary>Moves every plant that has steps left, and returns their reports. Empty once none has.</summary>
    public IReadOnlyList<Observation> NextRound()
    {
        var round = new List<Observation>(_members.Count);
        foreach (var member in _members.Values)
        {
            member.Unanswered = _hasStarted ? member.Move(_lastStep) : member.Request();
            if (member.Unanswered is { } report)
            {
                round.Add(report);
            }
        }

        _hasStarted = true;
        Waiting = round.Count;
        return round;
    }

    /// <summary>Hands a plant its decision. One that no plant is waiting for is ignored.</summary>
    /// <returns>The turn that it completes. Null if it answers the opening request, or is ignored.</returns>
    public SimulatedStep? Apply(in Decision decision)
    {
        var member = _members.GetValueOrDefault(decision.Key);
        if (member?.Unanswered is not { } report || report.Step != decision.Step)
        {
            return null;
        }

        member.Action = decision.Action;
        member.Unanswered = null;
        Waiting--;
        if (report.Action is null)
        {
            return null;
        }

        var trueRegime = member.LastRegime is { } regime ? _sampler.Regimes[regime].Name : null;
        return new SimulatedStep(report, decision, trueRegime, member.Cost);
    }

    /// <summary>Runs to the end under a rule that is given the regime of each plant's next step.</summary>
    internal IEnumerable<SimulatedStep> RunKnowingRegimes(Func<SimulatedPlant, int, int> chooseAction)
    {
        while (NextRound() is { Count: > 0 } round)
        {
            foreach (var report in round)
            {
                var member = (FleetMember.Drawn)_members[report.Key];
                var decision = new Decision
                {
                    Key = report.Key,
                    Step = report.Step,
                    State = member.Plant.State,
                    Action = chooseAction(member.Plant, member.NextRegime),
                    Regime = _sampler.Regimes[member.NextRegime].Name,
                };
                if (Apply(decision) is { } step)
                {
                    yield return step;
                }
            }
        }
    }

    private void AddShelves(Scenario scenario, IReadOnlyList<DemandSeries> recorded)
    {
        foreach (var series in recorded)
        {
            var settings = scenario.Items.GetValueOrDefault(series.Key, scenario.Inventory!);
            var shelf = new RecordedShelf(series, settings, ReportedDemand.SalesOnly);
            _members.Add(series.Key, new FleetMember.Recorded(shelf));
        }
    }

    private void AddPlants(SimulationOptions options, (long Step, int Regime)[]? givenChanges)
    {
        for (var index = 0; index < options.Items; index++)
        {
            var key = Invariant($"item-{index + 1}");
            var stream = SeededRandom.Stream((ulong)options.Seed, index);
            var regimes = givenChanges is null ? _sampler.RandomPath(stream) : new RegimePath(givenChanges);
            _members.Add(key, new FleetMember.Drawn(new SimulatedPlant(_sampler, key, stream), regimes));
        }
    }

    private int RegimeNamed(string name)
    {
        string[] names = [.. _sampler.Regimes.Select(regime => regime.Name)];
        var index = Array.IndexOf(names, name);
        if (index < 0)
        {
            throw new ScenarioException(
                $"A change is to {MessageText.Quote(name)}, which is not a regime of the scenario. "
                    + MessageText.SuggestName(name, names)
            );
        }

        return index;
    }
}
