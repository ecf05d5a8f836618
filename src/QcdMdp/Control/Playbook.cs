using System.Runtime.CompilerServices;
using QcdMdp.Detection;
using QcdMdp.Inventory;
using QcdMdp.Models;
using QcdMdp.Planning;

namespace QcdMdp.Control;

/// <summary>Everything a step looks up while one regime is taken to be in force.</summary>
internal sealed class Playbook
{
    // Rows of one action for each state: the nominal policy, then the probing one or one for each cell of belief.
    private readonly int[] _actions;
    private readonly int _states;
    private readonly int _lastCell;

    public Playbook(SolvedModel solved, int regime, Thresholds thresholds, int[]? beliefPolicy, Playbook[] all)
    {
        Solved = solved;
        Index = regime;
        Name = solved.Regimes[regime].Name;
        (Probe, Alarm) = thresholds;
        All = all;
        Evidence = solved.Evidence(regime);
        Repeat = solved.Scenario.Controller.Repeat;
        PlainCapacity = solved.Model is InventoryModel { Phases: 1 } && solved.Scenario.Inventory!.LeadTime == 0 ? solved.Model.States - 1 : -1;
        _states = solved.Model.States;
        _actions = [.. solved.Policy(regime), .. beliefPolicy ?? solved.ProbePolicy(regime)];
        _lastCell = beliefPolicy is null ? -1 : (beliefPolicy.Length / _states) - 1;
    }

    public SolvedModel Solved { get; }

    public Model Model => Solved.Model;

    public int Index { get; }

    public string Name { get; }

    public double Probe { get; }

    public double Alarm { get; }

    public bool Repeat { get; }

    /// <summary>The playbook of every regime.</summary>
    public Playbook[] All { get; }

    public EvidenceTable Evidence { get; }

    /// <summary>The capacity, for inventory with no season and no lead time: there a step needs nothing but arithmetic. Else −1.</summary>
    public int PlainCapacity { get; }

    public int Nominal(int state) => _actions[state];

    /// <summary>The action while no change has been declared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Action(int state, double statistic, out Mode mode)
    {
        if (_lastCell < 0)
        {
            var probing = Unsafe.BitCast<bool, byte>(statistic > Probe);
            mode = (Mode)probing;
            return _actions[(-probing & _states) + state];
        }

        var action = _actions[((Math.Min(BeliefCells.Of(statistic), _lastCell) + 1) * _states) + state];
        mode = (Mode)Unsafe.BitCast<bool, byte>(action != _actions[state]);
        return action;
    }
}
