using QcdMdp.Forecasting;

namespace QcdMdp.Adaptive;

/// <summary>
/// What an order of any size would lead to in the periods that it covers, over all the courses that demand may take.
/// </summary>
internal readonly ref struct OrderCover
{
    private readonly ReadOnlySpan<CourseCover> _courses;
    private readonly OrderTerms _terms;

    // The units in the queue before the new order.
    private readonly double _unitsAhead;

    /// <param name="outlook">The demand.</param>
    /// <param name="supply">The stock and the orders.</param>
    /// <param name="terms">The terms.</param>
    /// <param name="courses">Room for each of the outlook's courses.</param>
    public OrderCover(scoped in Outlook outlook, scoped in Supply supply, OrderTerms terms, Span<CourseCover> courses)
    {
        _courses = courses;
        _terms = terms;
        _unitsAhead = (double)supply.Stock + supply.DueLater;
        foreach (var units in supply.Due)
        {
            _unitsAhead += units;
        }

        Position = supply.Position;
        var likeliest = 0;
        for (var index = 0; index < courses.Length; index++)
        {
            courses[index] = new CourseCover(in outlook, in outlook.Courses[index], in supply, terms);
            Demand += courses[index].Chance * courses[index].Demand;
            ChanceOfRunningOutEarly += courses[index].Chance * courses[index].ChanceOfRunningOutEarly;
            likeliest = courses[index].Chance > courses[likeliest].Chance ? index : likeliest;
        }

        var (mean, variance) = courses[likeliest].GoneAtEnd.Moments;
        Guess = Math.Round(mean + (terms.SafetyDeviations * Math.Sqrt(variance))) - _unitsAhead;
    }

    /// <summary>Mean demand in the periods covered.</summary>
    public double Demand { get; }

    /// <summary>Stock plus orders.</summary>
    public long Position { get; }

    /// <summary>The order that would leave no stock and no orders at all: a negative number.</summary>
    public double Smallest => -_unitsAhead;

    /// <summary>Where a search for the best order starts.</summary>
    public double Guess { get; }

    /// <summary>The chance of losing a sale before the order has come.</summary>
    public double ChanceOfRunningOutEarly { get; }

    public double ChanceOfRunningOut(double order)
    {
        var chance = 0.0;
        foreach (ref readonly var course in _courses)
        {
            chance += course.Chance * course.GoneAtEnd.ChanceOfReaching(_unitsAhead + order + 1);
        }

        return chance;
    }

    /// <summary>The sales that are expected to be lost.</summary>
    public double Lost(double order)
    {
        var lost = 0.0;
        foreach (ref readonly var course in _courses)
        {
            lost += course.Chance * course.GoneAtEnd.ExcessOver(_unitsAhead + order);
        }

        return lost;
    }

    /// <summary>The stock that is expected to be left at the next delivery.</summary>
    public double LeftOver(double order)
    {
        var left = _unitsAhead + order + Lost(order);
        foreach (ref readonly var course in _courses)
        {
            left -= course.Chance * course.GoneAtEnd.Moments.Mean;
        }

        return left;
    }

    /// <summary>What one more unit on top of an order costs, less what it saves. It rises with the order.</summary>
    /// <param name="order">The order.</param>
    /// <param name="shortCost">What a sale that is not lost is worth.</param>
    public double CostOfOneMore(double order, double shortCost)
    {
        var unit = _unitsAhead + order + 1;
        var cost = 0.0;
        foreach (ref readonly var course in _courses)
        {
            var (sold, shareOfTime) =
                _terms.Periods > 1 ? course.Sale(unit) : (course.GoneAtEnd.ChanceOfReaching(unit), 0);
            var left = 1 - sold;
            var wasted = course.ChanceOfWaste(unit);
            var periodsHeld = (_terms.Periods - 1) * (left + (sold * shareOfTime));
            if (_terms.IsCarriedOver)
            {
                periodsHeld +=
                    (left * (1 + _terms.LeadTimeCaution + (_terms.DoubtCost * Math.Min(1, course.Doubt))))
                    + Wait(in course, unit);

                // A unit that is carried over spares a unit of the next order, and so that unit's own risk of waste.
                wasted *= 1 - (OrderTuning.SparedWasteShare * left);
            }

            cost +=
                course.Chance * ((_terms.HoldingCost * periodsHeld) + (_terms.WasteCost * wasted) - (shortCost * sold));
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
        var unit = _unitsAhead + order + 1;
        var balance = 0.0;
        foreach (ref readonly var course in _courses)
        {
            // For a slow item, the time between two sales stands for a review.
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

        return balance > 0 && _courses.Length > 1;
    }

    // A long wait is discounted, and ends when the unit goes out of date.
    private double Wait(in CourseCover course, double unit)
    {
        var wait = course.Wait(unit);
        return Math.Min(wait / (1 + (_terms.Interest * wait)), _terms.ShelfLife - _terms.Periods - 1 ?? int.MaxValue);
    }
}
