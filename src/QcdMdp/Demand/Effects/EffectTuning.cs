namespace QcdMdp.Effects;

/// <summary>What is assumed of effects until sales show otherwise. These were chosen, and not searched.</summary>
internal static class EffectTuning
{
    /// <summary>How far one promotion differs from the next, as a share of the logarithm of its factor.</summary>
    public const double Variation = 0.15;

    /// <summary>The same for a planner's own factor, which is a guess.</summary>
    public const double VariationOfGuess = 0.3;

    /// <summary>The share of a promotion's own strength that carries over to its next period.</summary>
    public const double Persistence = 0.95;

    /// <summary>The standard error of a flag's effect: it may well halve or double demand.</summary>
    public const double ErrorOfFlag = 0.7;

    /// <summary>That of a price's elasticity.</summary>
    public const double ErrorOfElasticity = 2;

    /// <summary>A limit either way on the logarithm of all learned effects together: about 50 times.</summary>
    public const double MostLogFactor = 4;

    /// <summary>A limit on the variance of that logarithm.</summary>
    public const double MostDoubt = 1;
}
