using System.Runtime.CompilerServices;
using QcdMdp.Detection;
using QcdMdp.Models;

namespace QcdMdp.Control;

/// <summary>Everything that a step looks up while one regime is taken to be in force.</summary>
internal sealed class PolicyTable
{
    private const int NoBeliefCells = -1;

    // Rows of one action for each state: the nominal policy, then the probing one or one for each cell of belief.
    private readonly int[] _actions;
    private readonly int _states;
    private readonly int _lastCell;

    /// <param name="scenario">The scenario that was solved.</param>
    /// <param name="model">Its tables.</param>
    /// <param name="nominal">The best action in each state while the regime lasts.</param>
    /// <param name="probe">The most informative action in each state.</param>
    /// <param name="byBelief">In place of those, for <c>optimal</c>: the actions for each cell of belief.</param>
    public PolicyTable(Scenario scenario, Model model, int[] nominal, int[] probe, int[]? byBelief)
    {
        Model = model;
        Repeat = scenario.WatchesAgain;
        LeadTime = scenario.Inventory?.LeadTime ?? 0;
        var isPlainInventory = model is InventoryModel { Phases: 1 } && LeadTime == 0;
        PlainCapacity = isPlainInventory ? model.States - 1 : -1;
        _states = model.States;
        _actions = [.. nominal, .. byBelief ?? probe];
        _lastCell = byBelief is null ? NoBeliefCells : (byBelief.Length / _states) - 1;
    }

    public Model Model { get; }

    /// <summary>The regime's place in the scenario.</summary>
    public required int Index { get; init; }

    /// <summary>The regime's name.</summary>
    public required string Name { get; init; }

    /// <summary>The probe threshold, the paper's B.</summary>
    public required double Probe { get; init; }

    /// <summary>The alarm threshold, the paper's A.</summary>
    public required double Alarm { get; init; }

    /// <summary>The ρ in the detector's recursion, or 0 where it has none.</summary>
    public required double Prior { get; init; }

    public required EvidenceTable Evidence { get; init; }

    /// <summary>By symbol: whether any regime allows it.</summary>
    public required bool[] Possible { get; init; }

    public required StateIdentity Identity { get; init; }

    /// <summary>The table of every regime, for the switch.</summary>
    public required PolicyTable[] All { get; init; }

    public bool Repeat { get; }

    public int LeadTime { get; }

    /// <summary>
    /// The capacity, for inventory with no season and no lead time, where a step is arithmetic. Else −1.
    /// </summary>
    public int PlainCapacity { get; }

    /// <summary>By cell of belief, then state. Empty except for <c>optimal</c>.</summary>
    public int[] ActionsByBelief => _lastCell == NoBeliefCells ? [] : _actions[_states..];

    /// <summary>By state.</summary>
    public ReadOnlySpan<int> NominalActions => _actions;

    /// <summary>Up to this statistic there is no alarm, and every action is the nominal one.</summary>
    public double NominalUpTo => _lastCell == NoBeliefCells ? Math.Min(Probe, Alarm) : double.NegativeInfinity;

    public int Nominal(int state) => _actions[state];

    /// <summary>The action while no change has been declared.</summary>
    /// <remarks>
    /// Whether a step probes is as unpredictable as the data, so the comparisons become numbers and not branches:
    /// false is 0, the nominal mode, and true is 1, the probing one.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Action(int state, double statistic, out Mode mode)
    {
        if (_lastCell == NoBeliefCells)
        {
            var probing = Unsafe.BitCast<bool, byte>(statistic > Probe);
            var rowStart = -probing & _states;
            mode = (Mode)probing;
            return _actions[rowStart + state];
        }

        var row = 1 + Math.Min(BeliefCells.Of(statistic), _lastCell);
        var action = _actions[(row * _states) + state];
        mode = (Mode)Unsafe.BitCast<bool, byte>(action != Nominal(state));
        return action;
    }
}
