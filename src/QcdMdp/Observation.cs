namespace QcdMdp;

/// <summary>What a plant reports: one transition, or a request for an action.</summary>
/// <remarks>
/// For inventory, <see cref="State"/> is opening stock, <see cref="Action"/> the units that reached the shelf and
/// <see cref="NextState"/> closing stock.
/// </remarks>
public readonly record struct Observation
{
    /// <summary>Creates a transition.</summary>
    public Observation(string key, long step, int state, int action, int nextState)
    {
        Key = key;
        Step = step;
        State = state;
        Action = action;
        NextState = nextState;
    }

    /// <summary>The plant or item.</summary>
    public string Key { get; init; }

    /// <summary>Counts the key's transitions from 1. A request carries the number of the last one, so 0 at the start.</summary>
    public long Step { get; init; }

    /// <summary>The state before the transition; in a request, the present state.</summary>
    public int State { get; init; }

    /// <summary>What was really done, which may differ from what was advised. Null in a request.</summary>
    public int? Action { get; init; }

    /// <summary>The state after the transition. Null in a request.</summary>
    public int? NextState { get; init; }

    /// <summary>What the step paid (a cost counts as negative). Evidence where the scenario detects from rewards.</summary>
    public double? Reward { get; init; }

    /// <summary>Units ordered and not yet received. Left out, the controller assumes that its own advice was followed.</summary>
    public int? OnOrder { get; init; }

    /// <summary>The period's whole demand, lost sales included, where it is known.</summary>
    public int? Demand { get; init; }

    /// <summary>When the period began. Gives the weekday or month for seasonality.</summary>
    public DateTimeOffset? Time { get; init; }

    /// <summary>In a request: first return the key to its starting belief.</summary>
    public bool Reset { get; init; }

    /// <summary>Creates a request for an action, which carries no evidence. This is how a plant starts.</summary>
    public static Observation Request(string key, long step, int state) => new() { Key = key, Step = step, State = state };
}
