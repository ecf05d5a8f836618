using QcdMdp.Inventory;

namespace QcdMdp.Models;

/// <summary>A range of regimes: the first regime's demand with one parameter varied.</summary>
public sealed record RegimeFamily
{
    /// <summary>Allows for binary fractions, by which 0.3 / 0.1 falls just short of 3.</summary>
    private const double RoundingSlack = 1e-9;

    /// <summary>Members' values are rounded to this many places, so that 3 × 0.1 is named 0.3.</summary>
    private const int DecimalPlaces = 10;

    /// <summary>Members stay distinct after that rounding.</summary>
    private const double MinResolution = 1e-9;

    /// <summary>The largest parameter of any demand: the variance at the largest mean and dispersion.</summary>
    private const double MaxValue = 1e10;

    /// <summary>
    /// The parameter: <c>mean</c>, a negative binomial's <c>variance</c>, or a uniform's <c>min</c> or <c>max</c>.
    /// </summary>
    public string Parameter { get; init; } = "mean";

    /// <summary>The lowest value.</summary>
    public required double Min { get; init; }

    /// <summary>The highest value.</summary>
    public required double Max { get; init; }

    /// <summary>The distance between neighbouring values.</summary>
    public required double Resolution { get; init; }

    /// <summary>The paper's ε: values nearer than this to the one in force are not watched for.</summary>
    public double MinimumChange { get; init; }

    // A double, since before it is checked it may be too large for an int.
    private double MemberCount => Math.Floor(((Max - Min) / Resolution) + RoundingSlack) + 1;

    /// <summary>The members that are not among the regimes already named.</summary>
    internal IEnumerable<Regime> Members(IReadOnlyList<Regime> named)
    {
        var seen = named.Select(regime => regime.Demand!.Identity).ToHashSet();
        foreach (var index in Enumerable.Range(0, (int)MemberCount))
        {
            var value = Math.Round(Min + (index * Resolution), DecimalPlaces);
            var demand = named[0].Demand!.With(Parameter, value);
            if (seen.Add(demand.Identity))
            {
                yield return new Regime(Invariant($"{Parameter}={value}"), demand);
            }
        }
    }

    internal bool AreTooClose(Regime first, Regime second) =>
        MinimumChange > 0
        && first.Demand!.Parameters.TryGetValue(Parameter, out var firstValue)
        && second.Demand!.Parameters.TryGetValue(Parameter, out var secondValue)
        && Math.Abs(firstValue - secondValue) < MinimumChange - RoundingSlack;

    // Each stage needs the one before it to have passed.
    internal void Check(Problems problems, Regime first)
    {
        var demand = first.Demand!;
        var problemsBefore = problems.Count;
        CheckSettings(problems, demand);
        if (problems.Count > problemsBefore)
        {
            return;
        }

        CheckMembers(problems, demand);
        if (problems.Count > problemsBefore)
        {
            return;
        }

        if (Members([first]).All(member => AreTooClose(first, member)))
        {
            problems.Add(
                "family",
                $"has no member at least minimumChange ({MinimumChange}) from the first regime. Widen its range."
            );
        }
    }

    private void CheckSettings(Problems problems, Demand demand)
    {
        var parameters = demand.Parameters;
        if (!parameters.ContainsKey(Parameter))
        {
            var cure =
                parameters.Count > 0
                    ? MessageText.SuggestName(Parameter, [.. parameters.Keys])
                    : "List the regimes instead.";
            problems.Add(
                "family.parameter",
                $"is {MessageText.Quote(Parameter)}, which the first regime's demand does not have. {cure}"
            );
        }

        problems.CheckRange("family.min", Min, 0, MaxValue);
        problems.CheckRange("family.max", Max, Min, MaxValue);
        problems.CheckRange("family.resolution", Resolution, MinResolution, MaxValue);
        problems.CheckRange("family.minimumChange", MinimumChange, 0, MaxValue);
    }

    private void CheckMembers(Problems problems, Demand demand)
    {
        if (MemberCount > RegimeRules.MaxRegimes)
        {
            problems.Add(
                "family",
                $"has {MemberCount} members, and the limit is {RegimeRules.MaxRegimes}. "
                    + $"Raise its resolution or narrow its range."
            );
        }

        demand.With(Parameter, Min).Check(problems, "family.min: demand");
        demand.With(Parameter, Max).Check(problems, "family.max: demand");
    }
}
