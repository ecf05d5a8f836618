using static QcdMdp.Inventory.SeasonGroup;

namespace QcdMdp.Inventory;

/// <summary>One item's learned seasons, as its controller uses them.</summary>
/// <remarks>
/// Weekdays and months repeat often enough for a controller to learn its own, so they are only where it starts from.
/// The time of year in days or weeks is taken as it is.
/// </remarks>
internal sealed class ItemSeason
{
    private readonly SeasonGroup _group;
    private readonly GroupMember _member;

    public ItemSeason(PeriodLength? period, SeasonGroup group, GroupMember member)
    {
        Period = period;
        _group = group;
        _member = member;
        Weekdays = FromItemsFirstStep(group.Weekdays);
        if (group.Year is { Length: MonthsInYear } months)
        {
            Months = FromItemsFirstStep(Array.ConvertAll(months, Strengthened));
        }

        // Any weights would do that two different curves are unlikely to give the same sum under.
        var weightedYear = group.Year?.Select((factor, index) => factor * Math.Sqrt(index + 2)).Sum() ?? 0;
        Fingerprint = weightedYear * (member.Strength + 1);
        BusyFactor = BusyFactorOf(group.Year?.Select(Strengthened) ?? [1]);
    }

    public PeriodLength? Period { get; }

    public double[]? Weekdays { get; }

    public double[]? Months { get; }

    /// <summary>A number that changes when the factors for the year do. It is 0 where there are none.</summary>
    public double Fingerprint { get; }

    /// <summary>The factor for the time of year at which the item's units are mostly sold: their mean factor.</summary>
    public double BusyFactor { get; }

    public static double BusyFactorOf(IEnumerable<double> yearFactors) =>
        yearFactors.Sum(factor => factor * factor) / yearFactors.Sum();

    /// <summary>The part of a period's factor that the controller does not learn for itself.</summary>
    /// <param name="step">The period's step.</param>
    /// <param name="day">The <see cref="DateOnly.DayNumber"/> on which it starts, if periods have dates.</param>
    public double CalendarFactor(long step, int day)
    {
        if (_group.Year is { Length: WeeksInYear } weeks)
        {
            return Strengthened(weeks[PositiveRemainder(step - 1 + _member.Offset, WeeksInYear)]);
        }

        var factor = 1.0;
        var middleDay = Period == PeriodLength.Week ? day + DaysToMidweek : day;
        var date = DateOnly.FromDayNumber(Math.Clamp(middleDay, 0, DateOnly.MaxValue.DayNumber));
        if (_group.Year is { Length: DaysInLeapYear } days)
        {
            factor *= Strengthened(days[DayOfLeapYear(date)]);
        }

        if (_group.DaysOfMonth is { } daysOfMonth)
        {
            factor *= daysOfMonth[date.Day - 1];
        }

        return factor;
    }

    private static int PositiveRemainder(long number, int divisor) => (int)(((number % divisor) + divisor) % divisor);

    private double Strengthened(double factor) => Math.Max(LeastFactor, 1 + (_member.Strength * (factor - 1)));

    private double[]? FromItemsFirstStep(double[]? cycle)
    {
        var first = cycle is null ? 0 : _member.Offset % cycle.Length;
        return first == 0 ? cycle : [.. cycle![first..], .. cycle[..first]];
    }
}
