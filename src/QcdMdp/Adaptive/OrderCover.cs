using System.Runtime.CompilerServices;
using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>
/// What an order of any size would lead to in the periods that it covers: from its delivery to the next one's.
/// </summary>
internal struct OrderCover
{
    /// <summary>Demand passes its mean by this many widened deviations too seldom to matter.</summary>
    private const double RareDeviations = 5;

    private readonly double _unitsAhead;
    private readonly int _periodsHeld;
    private readonly bool _perishes;
    private readonly UnitDistribution _goneAtEnd;
    private readonly UnitDistribution _goneAtExpiry;
    private readonly PerPeriod _goneBeforeEnd;

    public OrderCover(InventorySettings settings, Supply supply, DemandOutlook demand)
    {
        Periods = Math.Min(settings.ReviewPeriod, settings.ShelfLife ?? int.MaxValue);
        var depletion = new Depletion(supply, demand, Periods);
        _unitsAhead = depletion.UnitsAhead;
        ChanceOfRunningOutEarly = depletion.ChanceOfRunningOutEarly;
        for (var period = 0; period < Periods; period++)
        {
            Demand += depletion.PassPeriod();
            _goneBeforeEnd[period] = period < Periods - 1 ? depletion.Moments : default;
        }

        _goneAtEnd = depletion.Gone();
        _periodsHeld = Periods;
        if (settings.ShelfLife is not { } shelfLife)
        {
            return;
        }

        // What is thrown away at the end of a period is not also held.
        _periodsHeld = Math.Min(Periods, shelfLife - 1);
        var largestOrder = Math.Max(LargestUseful, settings.SmallestOrder) + settings.PackSize;
        for (var period = Periods; period < shelfLife; period++)
        {
            depletion.PassPeriod();
            if (depletion.HasPassed(_unitsAhead + largestOrder))
            {
                return;
            }
        }

        _goneAtExpiry = depletion.Gone();
        _perishes = true;
    }

    /// <summary>The periods covered.</summary>
    public int Periods { get; }

    /// <summary>Their mean demand.</summary>
    public double Demand { get; }

    /// <summary>An order above this would serve nobody more.</summary>
    public readonly double LargestUseful => Math.Max(0, Math.Ceiling(_goneAtEnd.Highest - _unitsAhead));

    /// <summary>The order that would just meet the mean demand.</summary>
    public readonly double OrderForMean => Math.Ceiling(_goneAtEnd.Moments.Mean - _unitsAhead);

    /// <summary>The order that would leave no stock and no orders at all: a negative number.</summary>
    public readonly double Smallest => -_unitsAhead;

    /// <inheritdoc cref="Depletion.ChanceOfRunningOutEarly"/>
    public double ChanceOfRunningOutEarly { get; }

    public readonly double ChanceOfRunningOut(double order) => _goneAtEnd.ChanceAbove(_unitsAhead + order);

    public readonly double Lost(double order) => _goneAtEnd.ExcessOver(_unitsAhead + order);

    /// <summary>The stock that is carried over to the next delivery.</summary>
    public readonly double CarriedOver(double order) =>
        _periodsHeld == Periods ? _goneAtEnd.ShortOf(_unitsAhead + order) : 0;

    /// <summary>The units of the order that go out of date.</summary>
    public readonly double Wasted(double order) => _perishes ? _goneAtExpiry.ShortOf(_unitsAhead + order) : 0;

    /// <summary>Closing stock, summed over the periods.</summary>
    public readonly double Held(double order)
    {
        var units = _unitsAhead + order;
        var held = CarriedOver(order);
        for (var period = 0; period < Periods - 1; period++)
        {
            var gone = _goneBeforeEnd[period].ToForecast();
            var lost = units > gone.UpperLimit(RareDeviations) ? 0 : gone.Loss(units);
            held += units - gone.Mean + lost;
        }

        return held;
    }

    [InlineArray(InventorySettings.MaxReviewPeriod)]
    private struct PerPeriod
    {
        private Moments _first;
    }
}
