namespace QcdMdp.Evaluation;

/// <summary>What every policy costs on one scenario.</summary>
public sealed record EvaluationResult
{
    /// <summary>
    /// The paper's I for the nominal policy, in nats a step. With several possible changes, the least of them.
    /// </summary>
    public double? NominalInformation { get; init; }

    /// <summary>The same for the probing policy.</summary>
    public double? ProbeInformation { get; init; }

    /// <summary>The paper's I<sub>max</sub>: the same for the most informative policy there is.</summary>
    public double? MaxInformation { get; init; }

    /// <summary>No controller can cost less. Null where the <c>optimal</c> controller does not apply.</summary>
    public double? LowerBound { get; init; }

    /// <summary>Where regimes recur: the <c>optimal</c> controller costs no more. Otherwise null.</summary>
    public double? UpperBound { get; init; }

    /// <summary>By name: <c>oracle</c>, <c>random</c> and each controller type that applies.</summary>
    public required IReadOnlyDictionary<string, PolicyResult> Policies { get; init; }

    /// <summary>What was assumed or left out, and why.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    internal IReadOnlyDictionary<string, Plan> Plans { get; init; } = new Dictionary<string, Plan>();

    /// <summary>The plan that was priced under a name, with its tuned thresholds, ready to run.</summary>
    /// <returns>Null for <c>oracle</c>, <c>random</c> and <c>adaptive</c>, which have no solved tables.</returns>
    public Plan? PlanOf(string policy) => Plans.GetValueOrDefault(policy);
}
