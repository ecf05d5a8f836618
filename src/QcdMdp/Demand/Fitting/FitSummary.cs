using System.Globalization;
using QcdMdp.Forecasting;
using QcdMdp.Inventory;

namespace QcdMdp.Fitting;

/// <summary>What a fit found, in words.</summary>
internal static class FitSummary
{
    /// <summary>Any leap year will do to turn an index into a date.</summary>
    private const int LeapYear = 2024;

    public static IEnumerable<string> Sentences(LearnedDemand learned)
    {
        if (learned.Groups.Count == 0)
        {
            yield return "No season was found that repeats. The time of year is looked for once a log spans a year.";
        }

        foreach (var (index, group) in learned.Groups.Index())
        {
            var cycles = Cycles(group, learned.Period).DefaultIfEmpty("no season");
            yield return $"{Subject(learned, index)}: {string.Join("; ", cycles)}.";
        }

        var period = learned.Period is { } length ? MessageText.KebabCase(length) : "period";
        if (learned.Habits is { } habits)
        {
            yield return Surprises("rise", habits.Rises, period);
            yield return Surprises("fall", habits.Falls, period);
            yield return Surprises("pause in sales", habits.Pauses, period);
        }

        if (learned.Prior is not { } prior)
        {
            yield return Invariant(
                $"What a new item sells was not learned, since that takes {FitTuning.Priors.FewestItems} items."
            );
            yield break;
        }

        yield return Invariant($"A new item is expected to sell {prior.NewItemLevel:#,0.##} a {period}.");
    }

    private static string Surprises(string kind, SurpriseHabit habit, string period)
    {
        var stay = new Stay(habit, age: 1, ForecastTuning.Alarms.PeriodsToLast);
        var chanceOfLasting = stay.ChanceOfHolding;
        var meanOfPassing = 1 + ((stay.Soon.Lengths + stay.Later.Lengths) / (1 - chanceOfLasting));
        return Invariant(
            $"A sudden {kind} comes once in {1 / habit.Rate:N0} {period}s: "
                + $"{chanceOfLasting:0.#%} last, and the rest pass in {meanOfPassing:0.#} {period}s on average."
        );
    }

    private static string Subject(LearnedDemand learned, int group)
    {
        if (group == 0)
        {
            return learned.Groups.Count == 1 ? "All items" : "The largest group, and any new item";
        }

        var keys = learned.Members.Where(member => member.Value.Group == group).Select(member => member.Key).ToList();
        var first = MessageText.Quote(keys[0]);
        return keys.Count == 1 ? first : Invariant($"{first} and {keys.Count - 1:N0} like it");
    }

    private static IEnumerable<string> Cycles(SeasonGroup group, PeriodLength? period)
    {
        var names = CultureInfo.InvariantCulture.DateTimeFormat;
        static string StepOfCycle(int index) => Invariant($"at step {index + 1} of the cycle");
        string Weekday(int index) => $"on {names.DayNames[(index + 1) % SeasonGroup.DaysInWeek]}s";
        string Month(int index) => $"in {names.MonthNames[index]}";
        static string DayOfYear(int index) => Invariant($"around {new DateOnly(LeapYear, 1, 1).AddDays(index):d MMMM}");

        if (group.Weekdays is { } weekdays)
        {
            yield return Range(weekdays, period is null ? StepOfCycle : Weekday);
        }

        if (group.DaysOfMonth is { } days)
        {
            yield return Range(days, index => Invariant($"on day {index + 1} of the month"));
        }

        if (group.Year is { } year)
        {
            Func<int, string> dated = period == PeriodLength.Month ? Month : DayOfYear;
            yield return Range(year, period is null ? StepOfCycle : dated);
        }
    }

    private static string Range(double[] factors, Func<int, string> when)
    {
        var (lowest, least) = factors.Index().MinBy(factor => factor.Item);
        var (highest, most) = factors.Index().MaxBy(factor => factor.Item);
        return Invariant($"from {least:0.00} of usual {when(lowest)} to {most:0.00} {when(highest)}");
    }
}
