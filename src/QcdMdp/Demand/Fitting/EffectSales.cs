using QcdMdp.Calendars;
using QcdMdp.Forecasting;
using static QcdMdp.Inventory.SeasonGroup;

namespace QcdMdp.Fitting;

/// <summary>
/// One item while effects are fitted. A period's mean demand is the level on either side of it, times its season, its
/// weekday and the planner's word, times its drivers, times its occasions. The arrays are indexed as its
/// <see cref="ItemSales"/>.
/// </summary>
internal sealed class EffectSales
{
    /// <summary>The units of evidence with which a level is pulled towards the item's mean.</summary>
    private const double PriorUnits = 1;

    /// <summary>Those with which a weekday is pulled towards that of all items.</summary>
    private const double PriorUnitsOfWeekday = 30;

    private readonly float[] _demand;
    private readonly float[] _levels;
    private readonly double[] _weekdays = [.. Enumerable.Repeat(1.0, DaysInWeek)];
    private readonly byte[] _weekdayOfPeriod;
    private readonly float[]? _planned;

    // Null until the seasons are known.
    private float[]? _seasons;

    // The dispersion beyond 1, for each unit of the noise's growth.
    private double _scatter;

    /// <param name="item">The item.</param>
    /// <param name="weekdayOfPeriod">For each period of the log. All are 0 unless periods are days.</param>
    /// <param name="planned">The planner's factors and closures, if there is a calendar.</param>
    public EffectSales(ItemSales item, byte[] weekdayOfPeriod, float[]? planned)
    {
        Item = item;
        _weekdayOfPeriod = weekdayOfPeriod;
        _planned = planned;
        _demand = [.. item.Demand];
        _levels = new float[_demand.Length];
        OfOccasions = new float[_demand.Length];
        for (var index = 0; index < planned?.Length; index++)
        {
            _demand[index] = planned[index] == 0 ? float.NaN : _demand[index];
        }
    }

    public ItemSales Item { get; }

    public int Count => _demand.Length;

    /// <summary>The factor of each period's drivers. Null while there are none.</summary>
    public float[]? OfDrivers { get; set; }

    /// <summary>The share that each period's occasions add.</summary>
    public float[] OfOccasions { get; }

    public bool IsKnown(int index) => (uint)index < _demand.Length && !float.IsNaN(_demand[index]);

    public double DemandIn(int index) => _demand[index];

    /// <summary>Mean demand if a period had no occasion.</summary>
    public double MeanWithoutOccasions(int index) => _levels[index] * FactorWithoutOccasions(index);

    public double MeanIn(int index) => MeanWithoutOccasions(index) * OccasionFactor(index);

    /// <summary>1 over the variance of demand as a share of its mean.</summary>
    public double Precision(double mean) => mean / DispersionAt(mean);

    /// <summary>What drivers and occasions multiply a period by.</summary>
    public double LearnedFactor(int index) => (OfDrivers?[index] ?? 1) * OccasionFactor(index);

    /// <summary>That with the planner's word, for each period. Null if all are 1.</summary>
    public float[]? Factors()
    {
        var factors = new float[Count];
        for (var index = 0; index < Count; index++)
        {
            factors[index] = (float)LearnedFactor(index) * (_planned?[index] ?? 1);
        }

        return factors.AsSpan().ContainsAnyExcept(1) ? factors : null;
    }

    /// <summary>
    /// Takes its seasonal factor in each period of the log. Its own weekdays are then what that leaves.
    /// </summary>
    public void Follow(Func<int, double> season)
    {
        _seasons ??= new float[Count];
        for (var index = 0; index < Count; index++)
        {
            _seasons[index] = (float)season(Item.FirstPeriod + index);
        }

        Array.Fill(_weekdays, 1);
        Estimate();
    }

    /// <summary>Estimates the levels, the scatter and what stock-outs hid, under the present factors.</summary>
    public void Estimate()
    {
        var rates = new float[Count];
        for (var index = 0; index < Count; index++)
        {
            rates[index] = IsKnown(index) ? (float)(_demand[index] / FactorIn(index)) : 0;
        }

        Surroundings(rates).CopyTo(_levels, 0);
        var (excess, squares) = (0.0, 0.0);
        for (var index = 0; index < Count; index++)
        {
            var mean = IsKnown(index) ? MeanIn(index) : 0;
            if (mean <= 0)
            {
                continue;
            }

            var hidden = 0.0;
            if (Item.Record.IsFloorIn(Item.FirstPeriod + index))
            {
                var floor = Item.Record.UnitsIn(Item.FirstPeriod + index);
                (var demand, hidden) = new CountDistribution(mean, DispersionAt(mean)).AtLeast(floor).Demand;
                _demand[index] = (float)demand;
            }

            var error = _demand[index] - mean;
            excess += ((error * error) + hidden - mean) / (1 + mean);
            squares += mean / Noise.Growth(mean);
        }

        _scatter = squares > 0 ? Math.Max(0, excess / squares) : 0;
    }

    /// <summary>
    /// For each period, the mean of some figure over the periods either side, weighted as the level is.
    /// </summary>
    public float[] Surroundings(float[] figures) => Surroundings(Exposures(), figures);

    /// <summary>By weekday: its demand, and what that would be expected to be on an average day.</summary>
    public (double Demand, double Expected)[] WeekdaySums()
    {
        var sums = new (double Demand, double Expected)[DaysInWeek];
        for (var index = 0; index < Count; index++)
        {
            if (IsKnown(index))
            {
                var weekday = _weekdayOfPeriod[Item.FirstPeriod + index];
                var expected = MeanIn(index) / _weekdays[weekday];
                var weight = 1 / DispersionAt(expected);
                sums[weekday].Demand += weight * _demand[index];
                sums[weekday].Expected += weight * expected;
            }
        }

        return sums;
    }

    public void SetWeekdays((double Demand, double Expected)[] own, double[] ofAllItems)
    {
        for (var weekday = 0; weekday < DaysInWeek; weekday++)
        {
            var (demand, expected) = own[weekday];
            _weekdays[weekday] = Math.Max(
                LeastFactor,
                (demand + (PriorUnitsOfWeekday * ofAllItems[weekday])) / (expected + PriorUnitsOfWeekday)
            );
        }
    }

    private double DispersionAt(double mean) => 1 + (_scatter * Noise.Growth(mean));

    private double OccasionFactor(int index) => Math.Max(LearnedOccasion.LeastFactor, 1 + OfOccasions[index]);

    private double FactorWithoutOccasions(int index) =>
        _weekdays[_weekdayOfPeriod[Item.FirstPeriod + index]]
        * (_seasons?[index] ?? 1)
        * (_planned?[index] ?? 1)
        * (OfDrivers?[index] ?? 1);

    private double FactorIn(int index) => FactorWithoutOccasions(index) * OccasionFactor(index);

    // How much each period says of the level. A busy one scatters more, so each of its units says less.
    private float[] Exposures()
    {
        var exposures = new float[Count];
        for (var index = 0; index < Count; index++)
        {
            var factor = FactorIn(index);
            exposures[index] = IsKnown(index) ? (float)(factor / DispersionAt(_levels[index] * factor)) : 0;
        }

        return exposures;
    }

    private float[] Surroundings(float[] exposures, float[] figures)
    {
        const double Keep = 1 - (1 / FitTuning.Effects.LevelMemory);
        var (allExposure, allFigures, allDemand, known) = (0.0, 0.0, 0.0, 0);
        var before = new (float Sum, float Exposure)[Count];
        var (sum, exposure) = (0.0, 0.0);
        for (var index = 0; index < Count; index++)
        {
            before[index] = ((float)sum, (float)exposure);
            (sum, exposure) = (
                (Keep * sum) + (exposures[index] * figures[index]),
                (Keep * exposure) + exposures[index]
            );
            allExposure += exposures[index];
            allFigures += exposures[index] * figures[index];
            (allDemand, known) = IsKnown(index) ? (allDemand + _demand[index], known + 1) : (allDemand, known);
        }

        var means = new float[Count];
        var priorExposure = PriorUnits * known / allDemand;
        (sum, exposure) = (0, 0);
        for (var index = Count - 1; index >= 0 && allDemand > 0; index--)
        {
            means[index] = (float)(
                (before[index].Sum + sum + (priorExposure * allFigures / allExposure))
                / (before[index].Exposure + exposure + priorExposure)
            );
            (sum, exposure) = (
                (Keep * sum) + (exposures[index] * figures[index]),
                (Keep * exposure) + exposures[index]
            );
        }

        return means;
    }
}
