namespace QcdMdp.Models;

/// <summary>A range of regimes: the first regime's demand with one parameter varied.</summary>
public sealed record RegimeFamily
{
    /// <summary>The parameter: <c>mean</c>, a negative binomial's <c>variance</c>, or a uniform's <c>min</c> or <c>max</c>.</summary>
    public string Parameter { get; init; } = "mean";

    /// <summary>The lowest value.</summary>
    public required double Min { get; init; }

    /// <summary>The highest value.</summary>
    public required double Max { get; init; }

    /// <summary>The distance between neighbouring values.</summary>
    public required double Resolution { get; init; }

    /// <summary>The paper's ε: values nearer than this to the one in force are not watched for.</summary>
    public double MinimumChange { get; init; }

    private double Count => Math.Floor(((Max - Min) / Resolution) + 1e-9) + 1;

    /// <summary>The members that are not among the regimes already named.</summary>
    internal IEnumerable<Regime> Members(IReadOnlyList<Regime> named)
    {
        var known = named.Select(regime => regime.Demand!.Identity).ToHashSet();
        return from index in Enumerable.Range(0, (int)Count)
            let value = Math.Round(Min + (index * Resolution), 10)
            let demand = named[0].Demand!.With(Parameter, value)
            where known.Add(demand.Identity)
            select new Regime(Invariant($"{Parameter}={value}"), demand);
    }

    internal bool TooClose(Regime a, Regime b) =>
        MinimumChange > 0
        && a.Demand!.Parameters.TryGetValue(Parameter, out var x)
        && b.Demand!.Parameters.TryGetValue(Parameter, out var y)
        && Math.Abs(x - y) < MinimumChange - 1e-9;

    internal void Check(Problems problems, Regime first)
    {
        var before = problems.Count;
        var known = first.Demand!.Parameters;
        if (!known.ContainsKey(Parameter))
        {
            problems.Add(
                "family.parameter",
                $"is {MessageText.Quote(Parameter)}, which the first regime's demand does not have. {(known.Count > 0 ? MessageText.SuggestName(Parameter, [.. known.Keys]) : "List the regimes instead.")}"
            );
        }
        problems.Range("family.min", Min, 0, 1e10);
        problems.Range("family.max", Max, Min, 1e10);
        problems.Range("family.resolution", Resolution, 1e-9, 1e10);
        problems.Range("family.minimumChange", MinimumChange, 0, 1e10);
        if (problems.Count > before)
        {
            return;
        }
        if (Count > ScenarioRules.MaxRegimes)
        {
            problems.Add(
                "family",
                $"has {Count} members, and the limit is {ScenarioRules.MaxRegimes}. Raise its resolution or narrow its range."
            );
        }
        first.Demand.With(Parameter, Min).Check(problems, "family.min: demand");
        first.Demand.With(Parameter, Max).Check(problems, "family.max: demand");
        if (problems.Count == before && Members([first]).All(member => TooClose(first, member)))
        {
            problems.Add(
                "family",
                $"has no member at least minimumChange ({MinimumChange}) from the first regime. Widen its range."
            );
        }
    }
}
