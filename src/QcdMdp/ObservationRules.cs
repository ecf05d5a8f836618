using System.Runtime.CompilerServices;

namespace QcdMdp;

/// <summary>What an observation must satisfy whatever the model.</summary>
internal static class ObservationRules
{
    /// <summary>The largest step that every JSON reader holds exactly.</summary>
    public const long MaxStep = (1L << 53) - 1;

    public const int MaxUnits = 1_000_000_000;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static string? Refusal(in Observation o) =>
        o.IsBareTransition && (ulong)(o.Step - 1) < MaxStep ? null : Examine(in o);

    public static string OutOfRange(string name, long value, long max, string cure) =>
        Say.That($"{name} is {value}, but must be from 0 to {max}. {cure}");

    private static string? Examine(in Observation o)
    {
        if (o.Action.HasValue != o.NextState.HasValue)
            return $"{(o.Action.HasValue ? "nextState" : "action")} is missing. Give both action and nextState, or neither to ask for an action.";
        if (o.Step is < 0 or > MaxStep)
            return OutOfRange("step", o.Step, MaxStep, "Count a key's transitions from 1.");
        if (o.Action.HasValue && o.Step == 0)
            return "step is 0, but transitions count from 1. Step 0 only asks for the first action.";
        if (o.Action.HasValue && o.Reset)
            return "reset is true on a transition. Send the reset by itself, with only key, step and state.";
        if (o.OnOrder is < 0 or > MaxUnits)
            return OutOfRange("onOrder", o.OnOrder.Value, MaxUnits, "Give the units ordered and not yet received.");
        if (o.Demand is < 0 or > MaxUnits)
            return OutOfRange("demand", o.Demand.Value, MaxUnits, "Leave it out where it is not known.");
        return o.Reward is { } reward && !double.IsFinite(reward) ? Say.That($"reward is {reward}. Give a finite number or leave it out.") : null;
    }
}
