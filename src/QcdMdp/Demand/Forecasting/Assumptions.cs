using QcdMdp.Inventory;
using static QcdMdp.Forecasting.ForecastTuning.Surprises;

namespace QcdMdp.Forecasting;

/// <summary>What the forecasters of all keys assume, before their own periods show otherwise.</summary>
/// <param name="prior">What the log's items are like, if that is known.</param>
/// <param name="habits">How their demand behaves, if that is known.</param>
internal sealed class Assumptions(DemandPrior? prior, DemandHabits? habits)
{
    /// <summary>What holds where nothing has been fitted.</summary>
    public static DemandHabits UsualHabits =>
        new()
        {
            Rises = new(RiseRate, Endings(Passing)),
            Falls = new(FallRate, Endings(Passing)),
            Pauses = new(PauseRate, Endings(PausePassing)),
            RisingShare = RiseRate,
            Horizons = [.. Enumerable.Repeat(Horizon.Plain, DemandHabits.HorizonSpans)],
        };

    public DemandPrior? Prior => prior;

    public DemandHabits Habits { get; } = habits ?? UsualHabits;

    // The longer a surprise has stayed, the longer it is likely to stay.
    private static double[] Endings(double passing) =>
        [
            .. Enumerable
                .Range(0, DemandHabits.AgeSpans)
                .Select(span => passing / (DemandHabits.MiddleOf(span) + (1 / 3.0))),
        ];
}
