using static QcdMdp.Suppliers.SupplierTuning.Slowdowns;

namespace QcdMdp.Suppliers;

/// <summary>
/// A CUSUM of whether each order has come within the lead time that was usual when the evidence began. An order counts
/// as soon as it is late, so one that never comes is noticed too.
/// </summary>
internal struct SlowdownWatch
{
    private float _statistic;
    private float _chanceOfLate;
    private float _leadTimeBefore;

    // The sum of the lead times of the late arrivals.
    private int _lateLeadTimes;

    /// <summary>How long ago the first late order of the present run of evidence was placed.</summary>
    public int PeriodsAgo { get; private set; }

    /// <summary>An order is late once it has taken longer than this.</summary>
    public int UsualAge { get; private set; }

    /// <summary>The late orders of the present run that have come.</summary>
    public int LateArrivals { get; private set; }

    /// <summary>True while there is no evidence, so that what is usual may be stated anew.</summary>
    public readonly bool IsAtRest => _statistic == 0;

    public readonly bool IsAlarmed => _statistic > Threshold;

    /// <summary>The slowdown, once it is sure and can be described.</summary>
    public readonly Slowdown? Finding
    {
        get
        {
            var hasStopped = PeriodsAgo > Math.Max(UsualAge + PeriodsUntilStopped, 2 * UsualAge);
            double? leadTimeAfter = LateArrivals > 0 ? (double)_lateLeadTimes / LateArrivals : null;
            return IsAlarmed && (LateArrivals > 0 || hasStopped)
                ? new Slowdown(PeriodsAgo, _leadTimeBefore, leadTimeAfter)
                : null;
        }
    }

    /// <summary>States what is usual.</summary>
    /// <param name="usualAge">The lead time within which nearly all that come do so.</param>
    /// <param name="chanceOfLate">That an order takes longer, or never comes.</param>
    /// <param name="leadTime">The mean lead time.</param>
    /// <param name="orders">How many orders those rest on.</param>
    public void Expect(int usualAge, double chanceOfLate, double leadTime, double orders)
    {
        // By Laplace's rule, a few punctual orders do not make a late one a surprise.
        _chanceOfLate = (float)(((chanceOfLate * orders) + 1) / (orders + 2));
        (UsualAge, _leadTimeBefore) = (usualAge, (float)leadTime);
    }

    public void Expect(in ArrivalTable table, double orders)
    {
        var usualAge = table.Quantile(UsualShare);
        Expect(usualAge, table.StillOpen(usualAge + 1), table.Mean, orders);
    }

    /// <summary>
    /// The chance that an order comes in the next period, if the slowdown that is suspected is allowed for.
    /// </summary>
    /// <param name="hazard">That chance with no slowdown.</param>
    /// <param name="entry">The order.</param>
    public readonly double Hazard(double hazard, in BookEntry entry)
    {
        // A supplier that has slowed sends the oldest of the late orders next.
        const double HazardOfOldest = 0.5;
        if (entry.IsRest)
        {
            return hazard;
        }

        if (IsAtRest || entry.Age > PeriodsAgo || _chanceOfLate > MostLateIfReliable)
        {
            return hazard;
        }

        var ifSlowed = entry.IsLate ? HazardOfOldest * entry.Age / PeriodsAgo : (1 - UsualShare) * hazard;
        return double.Lerp(hazard, ifSlowed, 1 / (1 + (OddsAgainst * Math.Exp(-_statistic))));
    }

    /// <summary>Takes an order of some age that has just become late.</summary>
    public void AddLate(int age)
    {
        (PeriodsAgo, _lateLeadTimes, LateArrivals) = IsAtRest
            ? (age, 0, 0)
            : (PeriodsAgo, _lateLeadTimes, LateArrivals);

        // Where most orders are late already, there is nothing to notice.
        Add(
            _chanceOfLate < UsualShare * UsualShare
                ? Math.Min(MostEvidencePerOrder, Math.Log(UsualShare / _chanceOfLate))
                : 0
        );
    }

    /// <summary>Takes an order's first delivery.</summary>
    public void AddArrival(int leadTime, bool wasLate)
    {
        if (!wasLate && !IsAtRest)
        {
            Add(Math.Min(0, Math.Log((1 - UsualShare) / (1 - _chanceOfLate))));
        }
        else if (wasLate && leadTime <= PeriodsAgo)
        {
            _lateLeadTimes += leadTime;
            LateArrivals++;
        }
    }

    public void Pass(int periods) =>
        PeriodsAgo = IsAtRest ? 0 : (int)Math.Min((long)PeriodsAgo + periods, int.MaxValue / 2);

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(!IsAtRest);
        if (!IsAtRest)
        {
            writer.Write(_statistic);
            writer.Write(_chanceOfLate);
            writer.Write(_leadTimeBefore);
            writer.Write(PeriodsAgo);
            writer.Write(_lateLeadTimes);
            writer.Write(UsualAge);
            writer.Write(LateArrivals);
        }
    }

    public static SlowdownWatch Load(BinaryReader reader) =>
        !reader.ReadBoolean()
            ? default
            : new()
            {
                _statistic = reader.ReadSingle(),
                _chanceOfLate = reader.ReadSingle(),
                _leadTimeBefore = reader.ReadSingle(),
                PeriodsAgo = reader.ReadInt32(),
                _lateLeadTimes = reader.ReadInt32(),
                UsualAge = reader.ReadInt32(),
                LateArrivals = reader.ReadInt32(),
            };

    // An alarm stands until it has been told.
    private void Add(double evidence) =>
        _statistic = IsAlarmed ? _statistic : (float)Math.Max(0, _statistic + evidence);
}
