using QcdMdp.Forecasting;

namespace QcdMdp.Adaptive;

/// <summary>
/// If demand and supply each take one course: what becomes of each unit of the queue, from the new order's delivery on.
/// Units are counted from 1, as in <see cref="Depletion"/>.
/// </summary>
internal readonly struct CourseCover
{
    /// <summary>Demand misses its mean by this many deviations too seldom to matter.</summary>
    private const double RareDeviations = 6;

    /// <summary>The least rate of sale that is divided by.</summary>
    private const double LeastRate = 1e-9;

    private readonly double _goneAtDelivery;
    private readonly UnitsGone? _waitingAtDelivery;
    private readonly UnitsGone _goneAtExpiry;
    private readonly bool _perishes;

    // After the periods covered: what the next order would stock for, and how fast anything beyond that sells.
    private readonly double _nextNeed;
    private readonly double _nextRate;
    private readonly double _usualRate;
    private readonly double _periodsUntilUsual;

    public CourseCover(in Outlook outlook, in Course course, in Supply supply, OrderTerms terms, double chance)
    {
        (Chance, Periods, Yield) = (chance, supply.Periods, supply.Yield);
        var depletion = default(Depletion);
        var arrived = (double)supply.Stock;
        var expired = Math.Min(0.0, supply.Stock);
        var leadTime = supply.Due.Length;
        for (var period = 1; period <= leadTime; period++)
        {
            depletion.Pass(in outlook, in course, period);
            arrived += supply.ArrivingIn(period);
            if (period == leadTime || supply.ArrivingIn(period + 1) > 0)
            {
                // Demand that waits stays in the count, and takes the units that come later.
                var chanceOfEmpty = terms.CustomersWait
                    ? depletion.Distribution.ChanceOfReaching(arrived + 1)
                    : depletion.LimitTo(arrived);
                ChanceOfRunningOutEarly = Math.Max(ChanceOfRunningOutEarly, chanceOfEmpty);
            }

            Expire(ref depletion, ref expired, supply.ExpiringIn(period));
        }

        UnitsAhead = arrived + supply.DueLater;
        _goneAtDelivery = depletion.Gone.Mean;
        _waitingAtDelivery = terms.CustomersWait ? depletion.Distribution : null;
        var end = leadTime + Periods;
        for (var period = leadTime + 1; period <= end; period++)
        {
            Demand += depletion.Pass(in outlook, in course, period);
            if (period == end)
            {
                GoneAtEnd = depletion.Distribution;
            }

            Expire(ref depletion, ref expired, supply.ExpiringIn(period));
        }

        Moments next = default;
        for (var period = end + 1; period <= end + terms.Periods; period++)
        {
            next += outlook.AddedBy(in course, period, next.Mean);
        }

        _nextNeed = Math.Ceiling(next.UpperLimit(terms.SafetyDeviations));
        _nextRate = Math.Max(LeastRate, next.Mean / terms.Periods);
        _usualRate = Math.Max(LeastRate, outlook.UsualLevelIn(end));
        _periodsUntilUsual = Math.Max(course.PeriodsAfter, terms.Periods);
        Doubt = Math.Sqrt(course.Doubt);
        if (terms.ShelfLife is not { } shelfLife)
        {
            return;
        }

        var lastUnit = Math.Max(GoneAtEnd.Moments.UpperLimit(RareDeviations), UnitsAhead) + terms.MostRounding;
        for (var period = end + 1; period <= leadTime + shelfLife; period++)
        {
            depletion.Pass(in outlook, in course, period);
            Expire(ref depletion, ref expired, supply.ExpiringIn(period));
            if (depletion.Gone.Mean - (RareDeviations * Math.Sqrt(depletion.Gone.Variance)) > lastUnit)
            {
                return;
            }
        }

        _goneAtExpiry = depletion.Distribution;
        _perishes = true;
    }

    public double Chance { get; }

    /// <inheritdoc cref="Supply.Periods"/>
    public int Periods { get; }

    /// <inheritdoc cref="Supply.Yield"/>
    public double Yield { get; }

    /// <summary>The units in the queue before the new order.</summary>
    public double UnitsAhead { get; }

    /// <summary>The standard error of its level, as a share of it.</summary>
    public double Doubt { get; }

    /// <summary>Mean demand in the periods covered.</summary>
    public double Demand { get; }

    /// <summary>The greatest chance of running out between two deliveries, before the new order has come.</summary>
    public double ChanceOfRunningOutEarly { get; }

    /// <summary>The units gone by the next delivery.</summary>
    public readonly UnitsGone GoneAtEnd;

    /// <summary>The units in the queue with an order. One below 0 stands for less stock.</summary>
    public double UnitsWith(double order) => UnitsAhead + (order > 0 ? Yield * order : order);

    /// <summary>The demand of the periods covered that some units in the queue would not serve at once.</summary>
    public double Unserved(double units) =>
        Math.Max(0, GoneAtEnd.ExcessOver(units) - (_waitingAtDelivery?.ExcessOver(units) ?? 0));

    /// <summary>
    /// The chance that a unit has gone by the next delivery, and the share of the wait until then that it took.
    /// </summary>
    public (double Chance, double ShareOfTime) Sale(double unit)
    {
        var (chance, gone) = GoneAtEnd.Reaching(unit);
        return (chance, unit > _goneAtDelivery ? (unit - _goneAtDelivery) / (gone - _goneAtDelivery) : 0);
    }

    /// <summary>
    /// 1 for a unit that is as likely to sell as an order's last unit usually is, and less for one further out.
    /// </summary>
    public double ShareOfNeed(double unit)
    {
        // The last unit of an order for a fill rate of 95% sells about one time in four.
        const double UsualChance = 0.25;
        return Math.Min(1, GoneAtEnd.ChanceOfReaching(unit) / (UsualChance * Math.Min(1, Demand)));
    }

    /// <summary>The chance that a unit of the new order goes out of date.</summary>
    public double ChanceOfWaste(double unit) => _perishes ? 1 - _goneAtExpiry.ChanceOfReaching(unit) : 0;

    /// <summary>
    /// The periods for which a unit is expected to lie beyond the next delivery, while there is more stock than an
    /// order would then aim for.
    /// </summary>
    public double Wait(double unit)
    {
        var units = unit - _nextNeed;
        if (units <= 0)
        {
            return 0;
        }

        var surplus = Math.Max(0, units - GoneAtEnd.Moments.Mean + GoneAtEnd.ExcessOver(units));
        return Math.Min(surplus / _nextRate, (Math.Min(1, surplus) * _periodsUntilUsual) + (surplus / _usualRate));
    }

    private static void Expire(ref Depletion depletion, ref double expired, long expiring)
    {
        expired += expiring;
        var leastGone = depletion.Gone.Mean - (RareDeviations * Math.Sqrt(depletion.Gone.Variance));
        if (expiring > 0 && expired > leastGone)
        {
            depletion.RaiseTo(expired);
        }
    }
}
