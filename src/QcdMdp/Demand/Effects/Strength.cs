namespace QcdMdp.Effects;

/// <summary>
/// How much stronger than usual the present promotion has proved, in its own deviations. So one that sells well is
/// forecast to go on doing so, and is not taken for a new level.
/// </summary>
/// <param name="LogFactor">That of the latest period, by which the next is told to be of the same promotion.</param>
/// <param name="Mean">The strength.</param>
/// <param name="ShareKnown">The share of its variance that sales have settled.</param>
internal readonly record struct Strength(double LogFactor, double Mean, double ShareKnown)
{
    public static Strength Load(BinaryReader reader) =>
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());

    /// <summary>What carries over to the next period.</summary>
    public Strength MovedTo(in PeriodEffect next)
    {
        var kept = next.Deviation > 0 ? PeriodEffect.Likeness(LogFactor, next.LogFactor) : 0;
        return new Strength(next.LogFactor, kept * Mean, kept * kept * ShareKnown);
    }

    /// <summary>What a period's demand is multiplied by while it is open.</summary>
    public double FactorOf(in PeriodEffect effect) => Math.Exp(effect.LogFactor + (effect.Deviation * Mean));

    /// <summary>The variance of that factor, as a share of its square.</summary>
    public double DoubtOf(in PeriodEffect effect) =>
        Math.Min(EffectTuning.MostDoubt, (effect.Deviation * effect.Deviation * (1 - ShareKnown)) + effect.Ignorance);

    /// <summary>Takes its part of what a period showed.</summary>
    public Strength After(in PeriodEffect effect, EffectLesson lesson)
    {
        var covariance = effect.Deviation * (1 - ShareKnown);
        return new Strength(
            LogFactor,
            Mean + (covariance * lesson.Pull),
            ShareKnown + (covariance * covariance * lesson.Precision)
        );
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(LogFactor);
        writer.Write(Mean);
        writer.Write(ShareKnown);
    }
}
