namespace QcdMdp.Driven;

/// <summary>What a controller and a rule cost on the same recorded signal.</summary>
/// <param name="Steps">The steps that were scored.</param>
/// <param name="Cost">The controller's mean cost of a step.</param>
/// <param name="RuleCost">The rule's.</param>
public readonly record struct TracePrice(long Steps, double Cost, double RuleCost)
{
    /// <summary>The controller's cost as a share of the rule's.</summary>
    public double Ratio => Cost / RuleCost;
}
