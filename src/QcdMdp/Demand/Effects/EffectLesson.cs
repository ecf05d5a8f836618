namespace QcdMdp.Effects;

/// <summary>A Kalman step for the logarithm of a period's factor, which each doubtful part of it shares.</summary>
/// <param name="Pull">How far a part moves, for each unit of its covariance with that logarithm.</param>
/// <param name="Precision">1 over the variance of what was seen.</param>
internal readonly record struct EffectLesson(double Pull, double Precision)
{
    /// <param name="ratio">Demand, over what was expected.</param>
    /// <param name="noise">The variance of that ratio if the factor were known.</param>
    /// <param name="doubt">The variance of the factor's logarithm.</param>
    public static EffectLesson Of(double ratio, double noise, double doubt)
    {
        // The step is taken on the ratio, whose mean is 1 however slow the item is. That of its logarithm is not 0.
        var precision = 1 / (doubt + noise);
        var move = Math.Log(double.Lerp(1, ratio, doubt * precision));
        return new EffectLesson(move / doubt, precision);
    }
}
