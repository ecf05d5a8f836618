using System.Globalization;
using System.Text.RegularExpressions;

namespace QcdMdp.Files;

/// <summary>
/// Reads a calendar's dates. Whether 03/04/2026 is in March is settled by its other dates, or else asked.
/// </summary>
/// <param name="cells">All of its cells, which are read only if a date needs them.</param>
internal sealed partial class CalendarDates(IEnumerable<string> cells)
{
    private const int MonthsInYear = 12;

    /// <summary>One reading of the dates wins if the other spreads them over this many times as many days.</summary>
    private const int ClearlyWider = 5;

    private static readonly string[] UnambiguousForms =
    [
        "yyyyMMdd",
        "d MMM yyyy",
        "d MMMM yyyy",
        "d-MMM-yy",
        "d-MMM-yyyy",
        "MMM d, yyyy",
        "MMMM d, yyyy",
        "dddd, MMMM d, yyyy",
        "dddd, d MMMM yyyy",
    ];

    private readonly Lazy<bool?> _isDayFirst = new(() => SettleOrder(cells));

    /// <returns>Any date, if there is a problem.</returns>
    public DateOnly Read(string cell, string place, Problems problems)
    {
        var parts = Parts.Of(cell);
        var (ifDayFirst, ifMonthFirst) = (parts?.ToDate(isDayFirst: true), parts?.ToDate(isDayFirst: false));
        var isOpen = ifDayFirst != ifMonthFirst && ifDayFirst is not null && ifMonthFirst is not null;
        if (isOpen && _isDayFirst.Value is null)
        {
            problems.Add(
                place,
                $"is {MessageText.Quote(cell)}, which may have the day or the month first. Write dates as 2026-09-14."
            );
            return default;
        }

        var date = isOpen && _isDayFirst.Value == false ? ifMonthFirst : ifDayFirst ?? ifMonthFirst;
        if (
            date is null
            && !DateOnly.TryParseExact(cell, UnambiguousForms, CultureInfo.InvariantCulture, default, out _)
        )
        {
            problems.Add(place, $"is {MessageText.Quote(cell)}, which is not a date. Write it as 2026-09-14.");
            return default;
        }

        return date ?? DateOnly.ParseExact(cell, UnambiguousForms, CultureInfo.InvariantCulture);
    }

    // Only one order may give dates at all. Otherwise days in a row are likelier than the same day of many months.
    private static bool? SettleOrder(IEnumerable<string> cells)
    {
        var all = cells.Distinct().Select(Parts.Of).OfType<Parts>().ToList();
        long SpanOf(bool isDayFirst)
        {
            var days = all.ConvertAll(parts => parts.ToDate(isDayFirst)?.DayNumber);
            return days.Contains(null) ? int.MaxValue : days.Max()!.Value - days.Min()!.Value + 1;
        }

        var (ifDayFirst, ifMonthFirst) = (SpanOf(isDayFirst: true), SpanOf(isDayFirst: false));
        var isClear = Math.Max(ifDayFirst, ifMonthFirst) > ClearlyWider * Math.Min(ifDayFirst, ifMonthFirst);
        var isOneImpossible = Math.Max(ifDayFirst, ifMonthFirst) == int.MaxValue;
        var mayBeMonthly = all.TrueForAll(parts => parts.First == 1) || all.TrueForAll(parts => parts.Second == 1);
        return isClear && (isOneImpossible || (all.Count > 2 && !mayBeMonthly)) ? ifDayFirst < ifMonthFirst : null;
    }

    // Three numbers with one mark between them, and perhaps a time of day.
    [GeneratedRegex(@"^([0-9]{1,4})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{1,4})\.?(?:[ T][0-9]{1,2}:.*)?$")]
    private static partial Regex Pattern();

    private sealed record Parts(int First, int Second, int Third, bool HasDots)
    {
        public static Parts? Of(string cell)
        {
            var match = Pattern().Match(cell);
            int Number(int group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
            return match.Success ? new Parts(Number(1), Number(3), Number(4), match.Groups[2].Value == ".") : null;
        }

        /// <summary>A date that starts with its year has one reading, and so has one with dots.</summary>
        public DateOnly? ToDate(bool isDayFirst)
        {
            const int FirstFullYear = 1900;
            const int Century = 2000;
            var lastAsYear = Third < 100 ? Century + Third : Third;
            var (year, month, day) =
                First >= FirstFullYear ? (First, Second, Third)
                : isDayFirst || HasDots ? (lastAsYear, Second, First)
                : (lastAsYear, First, Second);
            var isDate =
                year >= FirstFullYear
                && month is >= 1 and <= MonthsInYear
                && day >= 1
                && day <= DateTime.DaysInMonth(year, month);
            return isDate ? new DateOnly(year, month, day) : null;
        }
    }
}
