using QcdMdp.Effects;
using QcdMdp.Inventory;

namespace QcdMdp.Forecasting;

/// <summary>From a belief about the last period to the courses that demand may take in the coming ones.</summary>
internal static class Projection
{
    /// <summary>A course less likely than this changes no order, and is left out to save time.</summary>
    private const double LeastChance = 0.003;

    /// <summary>
    /// A surprise that adds less than this share to the variance of the total is merged with the usual course.
    /// </summary>
    private const double MostVarianceMerged = 0.05;

    /// <summary>A pause leaves stock unsold for long, so it is merged only while it is less likely than this.</summary>
    private const double MostPauseMerged = 0.02;

    /// <param name="belief">The belief.</param>
    /// <param name="assumed">What is known of surprises and horizons.</param>
    /// <param name="periods">The periods whose total matters.</param>
    /// <param name="factors">The factors of those, and of any after them.</param>
    public static Outlook Of(
        scoped in Belief belief,
        Assumptions assumed,
        int periods,
        ReadOnlySpan<ComingPeriod> factors
    )
    {
        if (belief.UsualLevel.IsEmpty)
        {
            return OfNewItem(assumed.Prior, factors);
        }

        var horizon = assumed.Habits.Horizons[DemandHabits.SpanOf(periods, DemandHabits.HorizonSpans)];
        var outlook = new Outlook(factors, belief.Noise.Times(horizon.Spread));
        ref readonly var usual = ref belief.UsualLevel;
        var chanceOfUsual = 1.0;

        // The mean and the mean square of what the merged surprises add to the usual level.
        var mergedGap = 0.0;
        var mergedSquare = 0.0;
        var negligibleSquare = MostVarianceMerged * usual.Level * belief.Noise.At(usual.Level) / periods;
        for (var index = Belief.Pause; index < Belief.Count; index++)
        {
            ref readonly var surprise = ref belief[index];
            if (surprise.Chance < LeastChance)
            {
                continue;
            }

            var stay = new Stay(belief.HabitOf(index, assumed.Habits), surprise.Age, periods);
            var gap = surprise.Level - usual.Level;
            var chance = surprise.Chance * stay.MeanPeriods / periods;
            if (
                (index != Belief.Pause || chance < MostPauseMerged)
                && chance * ((gap * gap) + surprise.Variance) < negligibleSquare
            )
            {
                mergedGap += chance * gap;
                mergedSquare += chance * ((gap * gap) + surprise.Variance);
                continue;
            }

            chanceOfUsual -= AddSurprise(ref outlook, in surprise, in stay, usual.Level, periods);
        }

        var habits = assumed.Habits;
        var lastSpan = DemandHabits.SpanOf(factors.Length, DemandHabits.HorizonSpans);
        var merged = 1 + (mergedGap / usual.Level);
        for (var span = 0; span < DemandHabits.HorizonSpans; span++)
        {
            outlook.UsualLevels[span] =
                span > lastSpan ? outlook.UsualLevels[lastSpan] : merged * LevelAhead(in usual, habits.Horizons[span]);
        }

        var doubt = ((horizon.Spread * VarianceAhead(in usual, periods)) + mergedSquare) / (usual.Level * usual.Level);

        var chanceOfSurge = horizon.SurgeChance > 0 ? chanceOfUsual * ChanceOfSurge(in belief, horizon, habits) : 0;
        if (chanceOfSurge >= LeastChance)
        {
            outlook.Add(
                Surge(chanceOfSurge, outlook.UsualLevelIn(periods), horizon.SurgeHeight * usual.LongAverage, periods)
            );
            chanceOfUsual -= chanceOfSurge;
        }

        outlook.Add(new Course(Math.Max(0, chanceOfUsual), Level: 0, Periods: 0, doubt, PeriodsAfter: 0));
        return outlook;
    }

    /// <summary>The usual level in a span of periods ahead, once it has reverted or its trend has carried on.</summary>
    private static double LevelAhead(in UsualLevel usual, Horizon horizon)
    {
        // What was learned from a whole log may not suit one item, so there is a limit to how far it moves the level.
        const double MostRatio = 4;
        var move = horizon.MoveOf(usual.Level, usual.RecentAverage - usual.Level, usual.LongAverage - usual.Level);
        return double.ClampNative(usual.Level + move, usual.Level / MostRatio, usual.Level * MostRatio);
    }

    /// <summary>The variance of the mean of a wandering level over the coming periods.</summary>
    private static double VarianceAhead(in UsualLevel usual, int periods) =>
        usual.Variance + (usual.Drift * (periods - 1) / 3);

    // An item with no history is taken to be like the log's new items.
    private static Outlook OfNewItem(DemandPrior? prior, ReadOnlySpan<ComingPeriod> factors)
    {
        var level = prior?.NewItemLevel ?? 0;
        var noise = default(Noise);
        noise.Estimate(level, prior);
        var outlook = new Outlook(factors, noise);
        ((Span<double>)outlook.UsualLevels).Fill(level);
        outlook.Add(new Course(Chance: 1, Level: 0, Periods: 0, Doubt: 0, PeriodsAfter: 0));
        return outlook;
    }

    // Adds that it holds throughout, and the ways in which it passes. Returns the chance of them all.
    private static double AddSurprise(
        ref Outlook outlook,
        scoped in Explanation surprise,
        scoped in Stay stay,
        double usualLevel,
        int periods
    )
    {
        var doubt = surprise.Level > 0 ? surprise.Variance / (surprise.Level * surprise.Level) : 0;
        var holding = surprise.Chance * stay.ChanceOfHolding;
        outlook.Add(new Course(holding, surprise.Level, periods, doubt, stay.PeriodsAfter));

        var added = holding;
        foreach (var passing in (ReadOnlySpan<Stay.Passing>)[stay.Soon, stay.Later])
        {
            var chance = surprise.Chance * passing.Chance;
            if (chance >= LeastChance)
            {
                var (length, lengthVariance) = passing.Length;
                var gap = surprise.Level - usualLevel;
                var total = (periods * usualLevel) + (length * gap);
                var variance = (gap * gap * lengthVariance) + (length * length * surprise.Variance);
                outlook.Add(new Course(chance, surprise.Level, length, variance / (total * total), PeriodsAfter: 0));
                added += chance;
            }
        }

        return added;
    }

    // An item that has had more rises than most is likelier to have another.
    private static double ChanceOfSurge(in Belief belief, Horizon horizon, DemandHabits habits)
    {
        var timesUsual = belief.Rises.Share(habits.RisingShare) / habits.RisingShare;
        var odds = timesUsual * horizon.SurgeChance / (1 - horizon.SurgeChance);
        return odds / (1 + odds);
    }

    // A rise that is yet to come. Its units are spread evenly, since its date is unknown, and its size is exponential.
    private static Course Surge(double chance, double usualLevel, double extra, int periods)
    {
        var level = usualLevel + extra;
        var doubt = extra * extra / (level * level);
        return new Course(chance, level, periods, doubt, PeriodsAfter: 0);
    }
}
