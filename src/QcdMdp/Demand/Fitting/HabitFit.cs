using System.Runtime.Intrinsics;
using QcdMdp.Forecasting;
using QcdMdp.Inventory;
using static QcdMdp.Fitting.FitTuning.Habits;

namespace QcdMdp.Fitting;

/// <summary>
/// Learns how a log's demand behaves over time. A forecaster goes through each item's latest periods, and what it
/// believed is compared with what came.
/// </summary>
internal sealed class HabitFit
{
    /// <summary>The latest periods of an item that are followed: a limit on work.</summary>
    public const int PeriodsFollowed = 500;

    /// <summary>A limit, in nats, so that no average is ever ruled out.</summary>
    private const double MostHandicap = 10;

    private readonly SurpriseTally _rises = new();
    private readonly SurpriseTally _falls = new();
    private readonly SurpriseTally _pauses = new();
    private readonly HorizonFit _horizons = new();
    private double _periods;
    private double _risingPeriods;
    private Vector256<double> _fits;

    /// <summary>Follows one item.</summary>
    /// <param name="item">The item.</param>
    /// <param name="endPeriod">The first period that is left out.</param>
    /// <param name="factors">Its factor of each period of the log.</param>
    /// <param name="variation">How far one effect differs from the next, as a share of its logarithm.</param>
    /// <param name="assumed">What the forecaster assumes.</param>
    public static HabitFit Of(
        SalesRecord item,
        int endPeriod,
        ItemFactors factors,
        double variation,
        Assumptions assumed
    )
    {
        var fit = new HabitFit();
        var belief = default(Belief);

        var busyFactor = factors.BusyFactor();
        var trail = new List<HorizonFit.Moment>();
        for (
            var step = Math.Max(item.FirstPeriod, endPeriod - PeriodsFollowed);
            step < Math.Min(item.EndPeriod, endPeriod);
            step++
        )
        {
            var units = item.UnitsIn(step);
            if (float.IsNaN(units) || factors.EffectIn(step) == 0)
            {
                continue;
            }

            var period = new PeriodSales(step, units, item.IsFloorIn(step), factors[step], factors.YearFactor(step))
            {
                Doubt = Math.Pow(variation * Math.Log(factors.EffectIn(step)), 2),
            }.InSeasonOf(busyFactor);
            var moment = new HorizonFit.Moment(in belief, period.Factor);
            var (leader, age, hadLevel) = (belief.Leader, belief[belief.Leader].Age, belief.HasLevel);
            var tally = fit.TallyOf(in belief, assumed.Habits);
            var usual = belief.UsualLevel;
            var demand = belief.Learn(in period, assumed).Demand;
            trail.Add(moment with { Demand = demand, DoubtOfFactor = period.Doubt });
            if (!hadLevel)
            {
                continue;
            }

            fit._periods++;
            fit._fits +=
                belief[Belief.Usual].Chance
                * usual.Fits(demand, period.Factor, belief.Noise.At(usual.Level * period.Factor));

            // A shift that has become the usual level has not ended.
            var hasEnded =
                leader == Belief.Pause
                    ? belief.Leader != leader
                    : belief.Leader == Belief.Usual && age < ForecastTuning.Alarms.PeriodsToLast;
            tally?.AddPeriod(age, hasEnded);
            if (leader == Belief.Usual)
            {
                fit.TallyOf(in belief, assumed.Habits)?.AddStart();
            }
        }

        fit._risingPeriods = fit._periods * belief.Rises.Share(assumed.Habits.RisingShare);
        fit._horizons.Add(trail);
        return fit;
    }

    public void Add(HabitFit other)
    {
        _rises.Add(other._rises);
        _falls.Add(other._falls);
        _pauses.Add(other._pauses);
        _horizons.Add(other._horizons);
        _periods += other._periods;
        _risingPeriods += other._risingPeriods;
        _fits += other._fits;
    }

    /// <summary>
    /// How much better each average forecast than the best, over as many periods as the comparison is worth.
    /// </summary>
    public double[] MemoryScores()
    {
        double[] fits = [.. Enumerable.Range(0, DemandPrior.Memories).Select(average => _fits[average])];
        var weight = MemoryWeight / (_periods + PeriodsFollowed);
        return [.. fits.Select(fit => Rounding.Factor(0 - Math.Min(MostHandicap, weight * (fits.Max() - fit))))];
    }

    /// <inheritdoc cref="HorizonFit.Result" path="/param"/>
    public DemandHabits Result(double honesty)
    {
        var usual = Assumptions.UsualHabits;
        return new DemandHabits
        {
            Rises = _rises.Result(usual.Rises, _periods),
            Falls = _falls.Result(usual.Falls, _periods),
            Pauses = _pauses.Result(usual.Pauses, _periods),
            RisingShare = Rounding.Figure((_risingPeriods + usual.RisingShare) / (_periods + 1)),
            Horizons = _horizons.Result(honesty),
        };
    }

    // Null while the usual level leads.
    private SurpriseTally? TallyOf(in Belief belief, DemandHabits habits) =>
        belief.Leader switch
        {
            Belief.Usual => null,
            Belief.Pause => _pauses,
            var shift => belief[shift].Level > belief.UsualLevel.Level ? _rises : _falls,
        };
}
