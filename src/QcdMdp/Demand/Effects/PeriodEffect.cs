namespace QcdMdp.Effects;

/// <summary>What all that is known of a period does to its demand, beside the seasons.</summary>
/// <param name="LogFactor">The logarithm of what drivers, occasions and the planner multiply it by.</param>
/// <param name="Deviation">How far that may be wrong for this one promotion or feast.</param>
/// <param name="Ignorance">
/// The variance that it has beyond that, from drivers that the key is learning for itself.
/// </param>
/// <param name="ShareOpen">The share of the period in which people can buy.</param>
internal readonly record struct PeriodEffect(double LogFactor, double Deviation, double Ignorance, double ShareOpen)
{
    public static PeriodEffect None { get; } = new(0, 0, 0, ShareOpen: 1);

    /// <summary>How much two periods in a row share their errors. They do if they look like one promotion.</summary>
    public static double Likeness(double logFactor, double nextLogFactor)
    {
        var greater = Math.Max(Math.Abs(logFactor), Math.Abs(nextLogFactor));
        var shareAlike = greater == 0 ? 1 : Math.Max(0, 1 - (Math.Abs(logFactor - nextLogFactor) / greater));
        return EffectTuning.Persistence * shareAlike * shareAlike;
    }
}
