namespace QcdMdp.Inventory;

/// <summary>
/// When a key may order: after every step that is a multiple of the review period, or on its review day. A review
/// whose period is never reported falls to the next period that is.
/// </summary>
internal sealed class ReviewSchedule(InventorySettings settings)
{
    private const int DaysInWeek = 7;

    // Reviews are a whole number of review periods from this step.
    private long _firstStep;

    // How many reviews had fallen due at the last step asked about, and what the answer was.
    private (long Step, long Reviews, bool IsReview)? _last;

    /// <summary>Makes a step a review, and counts the later ones from it.</summary>
    public void StartAt(long step)
    {
        _firstStep = step;
        _last = null;
    }

    /// <summary>Whether an order may be placed at the end of a period. Asking again gives the same answer.</summary>
    /// <param name="step">The period's step.</param>
    /// <param name="day">Its date, where that is known.</param>
    public bool IsReview(long step, DateOnly? day)
    {
        if (_last is { } same && same.Step == step)
        {
            return same.IsReview;
        }

        var (reviews, periodsSince) = FloorDivide(PeriodsSinceFirst(step, day), settings.ReviewPeriod);
        var hasMissedOne = _last is { } last && step > last.Step + 1 && reviews > last.Reviews;
        var hasMissedDay = _last is { } before && IsByDay(day) && reviews == before.Reviews + 1;
        var isReview = periodsSince == 0 || hasMissedOne || hasMissedDay;
        _last = (step, reviews, isReview);
        return isReview;
    }

    public void Clear() => StartAt(step: 0);

    public void Save(BinaryWriter writer)
    {
        writer.Write(_firstStep);
        writer.Write(_last.HasValue);
        if (_last is var (step, reviews, isReview))
        {
            writer.Write(step);
            writer.Write(reviews);
            writer.Write(isReview);
        }
    }

    public void Load(BinaryReader reader)
    {
        _firstStep = reader.ReadInt64();
        _last = reader.ReadBoolean() ? (reader.ReadInt64(), reader.ReadInt64(), reader.ReadBoolean()) : null;
    }

    private static (long Quotient, long Remainder) FloorDivide(long number, int divisor)
    {
        var (quotient, remainder) = Math.DivRem(number, divisor);
        return remainder < 0 ? (quotient - 1, remainder + divisor) : (quotient, remainder);
    }

    private bool IsByDay(DateOnly? day) => settings.ReviewDay is not null && day is not null;

    private long PeriodsSinceFirst(long step, DateOnly? day)
    {
        if (!IsByDay(day))
        {
            return step - _firstStep;
        }

        // Day number 0 is a Monday, and the order is placed on the morning after the period.
        var daysAfterMonday = (settings.ReviewDay!.Value - DayOfWeek.Monday + DaysInWeek) % DaysInWeek;
        return day!.Value.DayNumber + 1 - daysAfterMonday;
    }
}
