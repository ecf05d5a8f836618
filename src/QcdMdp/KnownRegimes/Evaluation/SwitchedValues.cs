using QcdMdp.Models;
using QcdMdp.Planning;

namespace QcdMdp.Evaluation;

/// <summary>With two regimes: the cost from each state once the controller has switched for good.</summary>
internal sealed class SwitchedValues
{
    public SwitchedValues(SolvedModel solved)
    {
        var model = solved.Model;
        var scenario = solved.Scenario;
        var policy = solved.NominalPolicy(TwoRegimes.After);
        var unchanged = StationaryProblem.OfCosts(model, TwoRegimes.Before, scenario.Discount);
        var changed = StationaryProblem.OfCosts(model, TwoRegimes.After, scenario.Discount);
        AfterChange = changed.Evaluate(policy);
        BeforeChange = unchanged.Evaluate(policy, scenario.AssumedChangeProbability, AfterChange);
        NoChange = unchanged.Evaluate(policy);
        Outcomes = model.LikelyOutcomesByRow();
    }

    /// <summary>The alarm was right.</summary>
    public double[] AfterChange { get; }

    /// <summary>The alarm was false, and the change is still to come.</summary>
    public double[] BeforeChange { get; }

    /// <summary>The alarm was false, and there is never a change.</summary>
    public double[] NoChange { get; }

    /// <summary>The outcomes of each row, listed once for all the chains built on this model.</summary>
    public (int Next, int Symbol)[][] Outcomes { get; }
}
