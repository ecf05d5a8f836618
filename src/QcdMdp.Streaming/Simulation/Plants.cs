using QcdMdp.Evaluation;
using QcdMdp.Inventory;

namespace QcdMdp.Streaming.Simulation;

/// <summary>
/// Simulated plants that move in rounds. In the first round each asks for an action; in each later one it applies its last decision
/// and reports the transition. Whoever drives them supplies the pace and carries the messages.
/// </summary>
internal sealed class Plants
{
    public const int MaxItems = 10_000_000;

    private readonly World _world;
    private readonly long _steps;
    private readonly (long Step, int Regime)[]? _changes;
    private readonly OrderedDictionary<string, Member> _members = [];
    private bool _started;

    /// <exception cref="ScenarioException">The scenario cannot be simulated with these options.</exception>
    public Plants(Scenario scenario, SimulationOptions options)
    {
        ScenarioRules.Enforce(scenario);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Items, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Items, MaxItems);
        if (options.Demand is null ? scenario.Regimes.Count == 0 : scenario.Inventory is null)
        {
            throw new ScenarioException(options.Demand is null
                ? "regimes is missing, so there is no demand to simulate. Add the regimes, or give recorded demand."
                : "inventory is missing, and recorded demand needs a shelf. Use an inventory scenario.");
        }

        (_world, _steps) = (new World(scenario), options.Steps ?? long.MaxValue);
        _changes = options.Changes?.OrderBy(change => change.Step).Select(change => (change.Step, RegimeNamed(change.Regime))).ToArray();
        for (var index = 0; index < (options.Demand?.Count ?? options.Items); index++)
        {
            var (series, stream) = (options.Demand?[index], Dice.Stream((ulong)options.Seed, index));
            var key = series?.Key ?? Say.That($"item-{index + 1}");
            _members.Add(key, new Member(new Plant(_world, key, stream), series, _world.RandomChange(stream, scenario.AssumedChangeProbability)));
        }
    }

    public IReadOnlyList<string> Keys => _members.Keys;

    /// <summary>The plants that have reported and have had no decision yet.</summary>
    public int Waiting { get; private set; }

    /// <summary>Before the first round: puts a plant where an earlier run left it.</summary>
    public void Resume(string key, long step, int state) => _members[key].Plant.Resume(step, state);

    /// <summary>Moves every plant that has steps left. Empty once none has.</summary>
    public List<Observation> Round()
    {
        var round = new List<Observation>(_members.Count);
        for (var index = 0; index < _members.Count; index++)
        {
            var member = _members.GetAt(index).Value;
            if ((member.Report = _started ? Move(member) : member.Plant.Request()) is { } report)
                round.Add(report);
        }

        (_started, Waiting) = (true, round.Count);
        return round;
    }

    /// <summary>Hands a plant its decision. One that no plant is waiting for is ignored.</summary>
    /// <returns>The turn that it completes, unless it answers the opening request.</returns>
    public SimulatedStep? Apply(in Decision decision)
    {
        if (!_members.TryGetValue(decision.Key, out var member) || member.Report is not { } report || report.Step != decision.Step)
            return null;
        (member.Action, member.Report) = (decision.Action, null);
        Waiting--;
        return report.Action is null ? null
            : new SimulatedStep(report, decision, member.Series is null ? _world.Regimes[RegimeAt(member, report.Step)].Name : null, member.Plant.Cost);
    }

    /// <summary>The regime that a plant's next transition will follow, and where the plant stands: what only an oracle knows.</summary>
    public (int Regime, Plant Plant) Truth(string key) => (RegimeAt(_members[key], _members[key].Plant.Step + 1), _members[key].Plant);

    private Observation? Move(Member member)
    {
        var plant = member.Plant;
        if (member.Series is not { } series)
            return plant.Step < _steps ? plant.Apply(member.Action, RegimeAt(member, plant.Step + 1)) : null;
        for (var index = plant.Step; index < Math.Min(series.Demand.Count, _steps); index++)
        {
            if (series.Demand[(int)index] is not { } demand)
                continue;
            plant.Resume(index, plant.State);
            return plant.Serve(member.Action, demand) with { Time = series.Times?[(int)index] };
        }

        return null;
    }

    private int RegimeAt(Member member, long step)
    {
        var regime = _changes is null && step >= member.Change.Step ? member.Change.Regime : 0;
        foreach (var change in _changes ?? [])
            regime = step >= change.Step ? change.Regime : regime;
        return regime;
    }

    private int RegimeNamed(string name)
    {
        string[] names = [.. _world.Regimes.Select(regime => regime.Name)];
        return Array.IndexOf(names, name) is >= 0 and var index ? index
            : throw new ScenarioException($"A change is to {Say.Quoted(name)}, which is not a regime of the scenario. {Say.Suggest(name, names)}");
    }

    private sealed record Member(Plant Plant, DemandSeries? Series, (long Step, int Regime) Change)
    {
        public int Action { get; set; }

        public Observation? Report { get; set; }
    }
}
