using QcdMdp.Forecasting;

namespace QcdMdp.Ordering;

/// <summary>Lengths of time and rates of sale, in the words of one item's log.</summary>
internal sealed class PeriodWords(IReadOnlyList<DateTimeOffset>? times, ShopUnit? unit = null)
{
    private readonly ShopUnit _unit = unit ?? new();

    /// <summary>Such as "day", or "period" where the log does not say.</summary>
    public string Period { get; } = NameOf(times);

    /// <summary>A count of units, in the shop's measure.</summary>
    public string Quantity(long units) => _unit.Describe(units);

    /// <summary>A mean, with as many figures as it deserves.</summary>
    public string Level(double units) => Rounded(units * _unit.Size) + _unit.Suffix;

    private static string Rounded(double level) =>
        level switch
        {
            >= 10 => Invariant($"{level:#,0}"),
            >= 1 => Invariant($"{level:0.#}"),
            _ => Invariant($"{level:0.##}"),
        };

    /// <summary>Such as "3 days".</summary>
    public string Periods(long count) => count == 1 ? $"1 {Period}" : Invariant($"{count} {Period}s");

    /// <summary>Such as "4.5 a day".</summary>
    public string Rate(double level) => $"{Level(level)} a {Period}";

    private static string NameOf(IReadOnlyList<DateTimeOffset>? times)
    {
        const double LeastDaysInDay = 0.9;
        var daysApart = times is [var first, .., var last] ? (last - first).TotalDays / (times.Count - 1) : 0;
        var length = daysApart < LeastDaysInDay ? null : CalendarCycles.LengthOf(daysApart);
        return length is { } known ? MessageText.KebabCase(known) : "period";
    }
}
