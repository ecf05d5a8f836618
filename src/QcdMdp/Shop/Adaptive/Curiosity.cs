using QcdMdp.Forecasting;

namespace QcdMdp.Adaptive;

/// <summary>What it is worth to see demand that the stock has been hiding.</summary>
internal static class Curiosity
{
    /// <summary>
    /// How many times as bad running out is, because it also hides demand. What not knowing has cost grows with the
    /// doubt about the level, and with the periods for which that has been hidden.
    /// </summary>
    /// <param name="forecaster">The item's.</param>
    /// <param name="plan">Its plan.</param>
    /// <param name="periodsCovered">The periods until an order's effect has been seen.</param>
    /// <param name="wouldStayEmpty">True if there is no stock, and the belief alone would order none.</param>
    public static double Of(Forecaster forecaster, AdaptivePlan plan, int periodsCovered, bool wouldStayEmpty)
    {
        ref readonly var belief = ref forecaster.Belief;

        // Each period of hidden demand counts as a nat, on top of how improbable the stock-outs were.
        var suspicion = Math.Max(belief.FloorsInARow + belief.SurpriseOfFloors, forecaster.Statistic);
        var isSuspicious = suspicion > plan.Thresholds.Probe || !belief.HasLevel;
        if (!plan.Probing || belief.FloorsInARow == 0 || !isSuspicious || belief.UsualLevel.IsEmpty)
        {
            return 1;
        }

        // An order that is on its way may yet show the answer, so the periods until its effect is seen do not count.
        var periodsHidden =
            Math.Max(0.0, belief.FloorsInARow - periodsCovered + 1) / (wouldStayEmpty ? 1 : periodsCovered);
        var (level, variance) = belief.Level;
        var shareInDoubt = variance / (variance + (level * belief.Noise.At(level)));

        // What an empty shelf may be missing is the whole profit of an item, which grows with the margin.
        var terms = plan.OrderRule.Terms;
        var worth = OrderTuning.ProbeWorth * (wouldStayEmpty ? terms.Margin : terms.ShareOfProbe);
        return 1 + (worth * periodsHidden * shareInDoubt);
    }
}
