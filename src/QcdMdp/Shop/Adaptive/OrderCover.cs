using QcdMdp.Forecasting;

namespace QcdMdp.Adaptive;

/// <summary>
/// What an order of any size would lead to in the periods that it covers, over all the courses that demand and supply
/// may take.
/// </summary>
internal readonly ref struct OrderCover
{
    private readonly ReadOnlySpan<CourseCover> _courses;
    private readonly OrderTerms _terms;

    // The periods of holding that a unit left over is charged for the lead time, and where its level is wholly in
    // doubt.
    private readonly double _caution;
    private readonly double _doubtCost;
    private readonly bool _isDemandInDoubt;

    /// <param name="outlook">The demand.</param>
    /// <param name="courses">What each course leads to.</param>
    /// <param name="terms">The terms.</param>
    /// <param name="leadTime">The mean lead time.</param>
    /// <param name="position">Stock plus the orders that are counted on.</param>
    public OrderCover(
        scoped in Outlook outlook,
        ReadOnlySpan<CourseCover> courses,
        OrderTerms terms,
        int leadTime,
        long position
    )
    {
        _courses = courses;
        _terms = terms;
        (_caution, _doubtCost) = terms.ChargesAt(leadTime);
        _isDemandInDoubt = outlook.Courses.Length > 1;
        Position = position;
        var (likeliest, unitsAhead) = (0, 0.0);
        for (var index = 0; index < courses.Length; index++)
        {
            Demand += courses[index].Chance * courses[index].Demand;
            ChanceOfRunningOutEarly += courses[index].Chance * courses[index].ChanceOfRunningOutEarly;
            unitsAhead = index == 0 ? courses[index].UnitsAhead : Math.Max(unitsAhead, courses[index].UnitsAhead);
            likeliest = courses[index].Chance > courses[likeliest].Chance ? index : likeliest;
        }

        var (mean, variance) = courses[likeliest].GoneAtEnd.Moments;
        Smallest = -Math.Round(unitsAhead);
        Guess = Math.Round(mean + (terms.SafetyDeviations * Math.Sqrt(variance)) - courses[likeliest].UnitsAhead);
    }

    /// <summary>Mean demand in the periods covered.</summary>
    public double Demand { get; }

    /// <summary>Stock plus the orders that are counted on.</summary>
    public long Position { get; }

    /// <summary>
    /// The order that would leave no stock and no orders at all. It is negative, unless customers are waiting.
    /// </summary>
    public double Smallest { get; }

    /// <summary>Where a search for the best order starts.</summary>
    public double Guess { get; }

    /// <summary>The chance of running out before the order has come.</summary>
    public double ChanceOfRunningOutEarly { get; }

    public double ChanceOfRunningOut(double order)
    {
        var chance = 0.0;
        foreach (ref readonly var course in _courses)
        {
            chance += course.Chance * course.GoneAtEnd.ChanceOfReaching(course.UnitsWith(order) + 1);
        }

        return chance;
    }

    /// <summary>The demand that is expected not to be served at once.</summary>
    public double Lost(double order)
    {
        var lost = 0.0;
        foreach (ref readonly var course in _courses)
        {
            lost += course.Chance * course.Unserved(course.UnitsWith(order));
        }

        return lost;
    }

    /// <summary>The stock that is expected to be left at the next delivery.</summary>
    public double LeftOver(double order)
    {
        var left = 0.0;
        foreach (ref readonly var course in _courses)
        {
            var units = course.UnitsWith(order);
            left += course.Chance * (units + course.GoneAtEnd.ExcessOver(units) - course.GoneAtEnd.Moments.Mean);
        }

        return left;
    }

    /// <summary>What one more unit on top of an order costs, less what it saves. It rises with the order.</summary>
    /// <param name="order">The order.</param>
    /// <param name="shortCost">
    /// What a sale that is not lost is worth, or a period for which a customer does not wait.
    /// </param>
    public double CostOfOneMore(double order, double shortCost)
    {
        var cost = 0.0;
        foreach (ref readonly var course in _courses)
        {
            var unit = course.UnitsWith(order) + 1;
            var (sold, shareOfTime) =
                course.Periods > 1 ? course.Sale(unit) : (course.GoneAtEnd.ChanceOfReaching(unit), 0);
            var left = 1 - sold;
            var wasted = course.ChanceOfWaste(unit);
            var periodsHeld = (course.Periods - 1) * (left + (sold * shareOfTime));
            var timesShort = _terms.CustomersWait ? course.Periods - left - periodsHeld : sold;
            if (_terms.IsCarriedOver)
            {
                periodsHeld +=
                    (left * (1 + _caution + (_doubtCost * Math.Min(1, course.Doubt)))) + Wait(in course, unit);

                // A unit that is carried over spares a unit of the next order, and so that unit's own risk of waste.
                wasted *= 1 - (OrderTuning.SparedWasteShare * left);
            }

            cost +=
                course.Chance
                * course.Yield
                * ((_terms.HoldingCost * periodsHeld) + (_terms.WasteCost * wasted) - (shortCost * timesShort));
        }

        return cost;
    }

    /// <summary>
    /// True if one more unit on top of an order would wait longer, where demand falls back, than a fill rate is worth.
    /// </summary>
    /// <param name="order">The order.</param>
    /// <param name="reviewsWorthWaiting">How long a unit may wait for each chance of being needed.</param>
    public bool WouldWaitTooLong(double order, double reviewsWorthWaiting)
    {
        var balance = 0.0;
        foreach (ref readonly var course in _isDemandInDoubt ? _courses : [])
        {
            // For a slow item, the time between two sales stands for a review.
            var unit = course.UnitsWith(order) + 1;
            var review = _terms.Periods * Math.Max(1, 1 / course.Demand);
            var mayBeNeeded =
                course.Demand > 0
                && unit
                    <= Math.Ceiling(
                        course.GoneAtEnd.Moments.UpperLimit(_terms.SafetyDeviations + OrderTuning.NeedMargin)
                    );
            balance +=
                course.Chance
                * (
                    mayBeNeeded
                        ? -reviewsWorthWaiting * review * course.ShareOfNeed(unit)
                        : _terms.Periods + Wait(in course, unit)
                );
        }

        return balance > 0;
    }

    // A long wait is discounted, and ends when the unit goes out of date.
    private double Wait(in CourseCover course, double unit)
    {
        var wait = course.Wait(unit);
        return Math.Min(wait / (1 + (_terms.Interest * wait)), _terms.ShelfLife - _terms.Periods - 1 ?? int.MaxValue);
    }
}
