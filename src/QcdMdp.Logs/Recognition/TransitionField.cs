namespace QcdMdp.Logs.Recognition;

/// <summary>The headers of a table of transitions, other than key and time: an observation's names in JSON.</summary>
internal static class TransitionField
{
    public const string Step = "step";
    public const string State = "state";
    public const string Action = "action";
    public const string NextState = "nextState";
    public const string Reward = "reward";
    public const string OnOrder = "onOrder";
    public const string Ordered = "ordered";
    public const string Demand = "demand";
    public const string Reset = "reset";
    public const string Waste = "waste";
    public const string Fallback = "fallback";

    public static IReadOnlyList<string> All { get; } =
    [Step, State, Action, NextState, Reward, OnOrder, Ordered, Demand, Reset, Waste, Fallback];

    public static IReadOnlyList<string> Required { get; } = [State, Action, NextState];
}
