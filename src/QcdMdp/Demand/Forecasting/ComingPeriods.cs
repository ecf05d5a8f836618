using QcdMdp.Effects;

namespace QcdMdp.Forecasting;

/// <summary>The factors of a key's coming periods: its seasons, and all that is known of them.</summary>
internal static class ComingPeriods
{
    /// <param name="periods">Receives them.</param>
    /// <param name="seasons">The key's seasons.</param>
    /// <param name="effects">Its drivers and its calendar.</param>
    /// <param name="ahead">What a message says of the first of them.</param>
    public static void Fill(
        Span<ComingPeriod> periods,
        SeasonTracker seasons,
        EffectTracker effects,
        IReadOnlyList<IReadOnlyDictionary<string, double>>? ahead
    )
    {
        seasons.GetFactorsAhead(periods);
        if (effects.Plan.IsEmpty && ahead is null)
        {
            return;
        }

        var strength = effects.Strength;

        // Sums over the periods so far: of their factors, and of their errors as far as the next period shares them.
        var factorsBefore = 0.0;
        var errorsShared = 0.0;
        for (var index = 0; index < periods.Length; index++)
        {
            ref var period = ref periods[index];
            var effect = effects.Of(
                seasons.Dates.DaysOf(index + 1, period.DaysAhead),
                index < ahead?.Count ? ahead[index] : null
            );
            errorsShared *= PeriodEffect.Likeness(strength.LogFactor, effect.LogFactor);
            strength = strength.MovedTo(in effect);
            var doubt = strength.DoubtOf(in effect);
            period.Factor *= effect.ShareOpen * strength.FactorOf(in effect);
            period.Doubt = (float)doubt;
            period.SharedDoubt = errorsShared > 0 ? (float)(Math.Sqrt(doubt) * errorsShared / factorsBefore) : 0;
            factorsBefore += period.Factor;
            errorsShared += period.Factor * Math.Sqrt(doubt);
        }
    }
}
