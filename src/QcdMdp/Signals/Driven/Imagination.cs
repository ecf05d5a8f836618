using static QcdMdp.Driven.LookAheadTuning;

namespace QcdMdp.Driven;

/// <summary>
/// The plant as a look ahead sees it. A future in which a function fails is avoided like an infinite cost, and both
/// count as a finite <see cref="Ruin"/>, so that fewer such steps are still better and other costs still matter.
/// </summary>
internal sealed class Imagination<TState, TAction>(Physics<TState, TAction> physics)
{
    // Over this decision so far, and until the next begins.
    private double _largestCost;

    /// <summary>The calls of the step function so far.</summary>
    public long Calls { get; private set; }

    /// <summary>The count of <see cref="Calls"/> that the present decision must not pass.</summary>
    public long LastCall { get; set; } = long.MaxValue;

    /// <summary>Those of the state that the plant is in, which a search asks for most often.</summary>
    public List<TAction> FirstActions { get; } = [];

    public double Ruin { get; private set; }

    /// <summary>The first failure of the present decision.</summary>
    public PlantFault? Fault { get; private set; }

    /// <summary>Starts a decision. A cost or two from where the plant is show how large a ruin must be.</summary>
    public void Begin(TState state, IList<TAction> actions, double signal, int mostCalls)
    {
        LastCall = Calls + mostCalls;
        FirstActions.Clear();
        FirstActions.AddRange(actions);
        Step(state, actions[0], signal);
        Step(state, actions[^1], signal);
        Ruin = RuinInLargestCosts * (_largestCost > 0 ? _largestCost : 1);
        (_largestCost, Fault) = (0, null);
    }

    /// <summary>Valid until the next call. None where the function fails.</summary>
    public IList<TAction> ActionsIn(TState state)
    {
        try
        {
            return physics.ActionsIn(state);
        }
        catch (PlantFault fault)
        {
            Fault ??= fault;
            return [];
        }
    }

    public (TState Next, double Cost) Step(TState state, TAction action, double signal)
    {
        Calls++;
        if (!physics.TryStep(state, action, signal, out var outcome, out var cause))
        {
            Fault ??= Physics<TState, TAction>.FaultOf(state, action, signal, outcome, cause);
            return (state, Ruin);
        }

        if (Math.Abs(outcome.Cost) > LargestCost)
        {
            return (outcome.Next, Math.CopySign(Ruin, outcome.Cost));
        }

        _largestCost = double.MaxNative(_largestCost, Math.Abs(outcome.Cost));
        return outcome;
    }

    /// <summary>Does some more work on the last decision, and leaves no trace of it.</summary>
    public T Aside<T>(Func<T> work)
    {
        var largestCost = _largestCost;
        LastCall = long.MaxValue;
        try
        {
            return work();
        }
        finally
        {
            _largestCost = largestCost;
        }
    }

    public void Save(BinaryWriter writer) => writer.Write(_largestCost);

    public void Load(BinaryReader reader) => _largestCost = reader.ReadDouble();
}
