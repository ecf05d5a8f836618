namespace QcdMdp.Shared;

/// <summary>What an observation must satisfy whatever the model.</summary>
internal static class ObservationRules
{
    /// <summary>The largest step that every JSON reader holds exactly.</summary>
    public const long MaxStep = (1L << 53) - 1;

    /// <summary>The most units in a period. Two such figures still add up within an <see cref="int"/>.</summary>
    public const int MaxUnits = 1_000_000_000;

    public const int MaxKeyLength = 256;

    /// <summary>The most entries of late sales, which bounds the work that they add to a step.</summary>
    public const int MaxLatePeriods = 100;

    /// <summary>The longest observation as JSON.</summary>
    public const int MaxMessageBytes = 1 << 16;

    /// <summary>The key of a message that has none: a stream from one plant needs no names.</summary>
    public const string DefaultKey = "default";

    /// <summary>True if it ends its key, which gives neither a decision nor a notice.</summary>
    public static bool IsRetirement(in Observation observation) =>
        observation is { Key: not null, Retire: true } && Refusal(in observation) is null;

    /// <summary>Why the observation cannot be used, or null.</summary>
    public static string? Refusal(in Observation observation)
    {
        var isTransition = observation.Action.HasValue;
        if (isTransition != observation.NextState.HasValue)
        {
            var missing = isTransition ? "nextState" : "action";
            return $"{missing} is missing. Give both action and nextState, or neither to ask for an action.";
        }

        if (observation.Step is < 0 or > MaxStep)
        {
            return OutOfRange("step", observation.Step, MaxStep, "Count a key's transitions from 1.");
        }

        if (isTransition && observation.Step == 0)
        {
            return "step is 0, but transitions count from 1. Step 0 only asks for the first action.";
        }

        if (isTransition && (observation.Reset || observation.Retire))
        {
            var name = observation.Reset ? "reset" : "retire";
            return $"{name} is true on a transition. Send the {name} by itself, with only key, step and state.";
        }

        if (observation.OnOrder is { } onOrder and (< 0 or > MaxUnits))
        {
            return OutOfRange("onOrder", onOrder, MaxUnits, "Give the units ordered and not yet received.");
        }

        if (observation.Ordered is { } ordered and (< 0 or > MaxUnits))
        {
            return OutOfRange("ordered", ordered, MaxUnits, "Give the units ordered at the start of the period.");
        }

        if (observation.Due is { } due && Total(due) is < 0 or > MaxUnits)
        {
            return Invariant($"due must list units from 0, that come to at most {MaxUnits}. Correct the list.");
        }

        if (observation.LateSales is { } late && (late.Count > MaxLatePeriods || Total(late) is < 0 or > MaxUnits))
        {
            return Invariant(
                $"lateSales must list units from 0 for up to {MaxLatePeriods} periods, that come to at most "
                    + $"{MaxUnits}. Correct the list."
            );
        }

        if (observation.Demand is { } demand and (< 0 or > MaxUnits))
        {
            return OutOfRange("demand", demand, MaxUnits, "Leave it out where it is not known.");
        }

        if (observation.Waste is { } waste and (< 0 or > MaxUnits))
        {
            return OutOfRange("waste", waste, MaxUnits, "Give the units thrown away in the period.");
        }

        if (observation.Reward is { } reward && !double.IsFinite(reward))
        {
            return Invariant($"reward is {reward}. Give a finite number or leave it out.");
        }

        return null;
    }

    /// <summary>The sum of some units, or −1 if any is negative.</summary>
    public static long Total(IReadOnlyList<int> units)
    {
        var total = 0L;
        for (var index = 0; index < units.Count; index++)
        {
            if (units[index] < 0)
            {
                return -1;
            }

            total += units[index];
        }

        return total;
    }

    public static string OutOfRange(string name, long value, long max, string cure) =>
        Invariant($"{name} is {value}, but must be from 0 to {max}. {cure}");

    public static string TooLong(long bytes) =>
        Invariant(
            $"The message is {bytes} bytes long, and the limit is {MaxMessageBytes}. Send one observation a line."
        );
}
