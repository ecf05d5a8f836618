using System.Collections.Concurrent;
using System.Globalization;
using PublicHoliday;

namespace QcdMdp.Calendars;

/// <summary>The dates of the feasts that move, of countries' holidays, and of a calendar's events.</summary>
internal static class Feasts
{
    // The years for which dates are worked out. The lunar calendar's table ends with 2100.
    private const int FirstYear = 1970;
    private const int LastYear = 2099;

    /// <summary>Any leap year will do to list the days of a year.</summary>
    private const int LeapYear = 2024;

    private static readonly ConcurrentDictionary<string, Feast[]?> ByCountry = new();
    private static readonly Lazy<Feast[]> Moving = new(ListMoving);

    /// <summary>Each day of the year by its name as a feast, such as "24 December".</summary>
    public static IReadOnlyDictionary<string, (int Month, int Day)> FixedDays => field ??= ListFixedDays();

    private static IEnumerable<int> Years => Enumerable.Range(FirstYear, LastYear - FirstYear + 1);

    /// <summary>The two-letter codes of the countries whose holidays are known.</summary>
    public static string[] Countries()
    {
        var letters = Enumerable.Range('A', 'Z' - 'A' + 1).Select(letter => (char)letter);
        return [.. letters.SelectMany(_ => letters, (first, second) => $"{first}{second}").Where(IsCountry)];
    }

    public static bool IsCountry(string code) => HolidaysOf(code) is not null;

    /// <summary>
    /// A calendar's events, a country's holidays and the feasts that move. Those of one name are joined.
    /// </summary>
    public static List<Feast> All(CalendarDays? calendar, string? country)
    {
        var events = calendar?.Events.Select(named =>
            Feast.On(named.Key.Name, named.Value, named.Key.Scope, isNamed: true)
        );
        var holidays = country is null ? null : ByCountry.GetOrAdd(country, ListHolidays);
        IEnumerable<Feast> all = [.. events ?? [], .. holidays ?? [], .. Moving.Value];
        return [.. all.GroupBy(feast => (feast.Name.ToUpperInvariant(), feast.Scope)).Select(Joined)];
    }

    /// <summary>Easter Sunday, by the anonymous Gregorian computus.</summary>
    public static DateOnly Easter(int year)
    {
        var (placeInCycle, century, yearOfCentury) = (year % 19, year / 100, year % 100);
        var moonCorrection = (century - ((century + 8) / 25) + 1) / 3;
        var toFullMoon = ((19 * placeInCycle) + century - (century / 4) - moonCorrection + 15) % 30;
        var toSunday = (32 + (2 * (century % 4)) + (2 * (yearOfCentury / 4)) - toFullMoon - (yearOfCentury % 4)) % 7;
        var weeksBack = (placeInCycle + (11 * toFullMoon) + (22 * toSunday)) / 451;
        return new DateOnly(year, month: 3, day: 22).AddDays(toFullMoon + toSunday - (7 * weeksBack));
    }

    // Meeus's Julian computus. In these years that calendar is 13 days behind, so its 22 March is 4 April.
    private static DateOnly OrthodoxEaster(int year)
    {
        var toFullMoon = ((19 * (year % 19)) + 15) % 30;
        var toSunday = ((2 * (year % 4)) + (4 * (year % 7)) - toFullMoon + 34) % 7;
        return new DateOnly(year, month: 4, day: 4).AddDays(toFullMoon + toSunday);
    }

    // The fourth Thursday of November.
    private static DateOnly Thanksgiving(int year)
    {
        var earliest = new DateOnly(year, month: 11, day: 22);
        return earliest.AddDays((DayOfWeek.Thursday - earliest.DayOfWeek + 7) % 7);
    }

    private static Feast[] ListMoving()
    {
        static Feast Yearly(string name, Func<int, DateOnly> dateIn) =>
            Feast.On(name, Years.Select(year => dateIn(year).DayNumber));

        var lunar = new ChineseLunisolarCalendar();
        return
        [
            Yearly("Easter", Easter),
            Yearly("Thanksgiving", Thanksgiving),
            Yearly("the lunar new year", year => DateOnly.FromDateTime(lunar.ToDateTime(year, 1, 1, 0, 0, 0, 0))),
            Feast.On("Eid al-Fitr", IslamicDays(month: 10, firstDay: 1, days: 1)),
            Feast.On("Ramadan", IslamicDays(month: 9, firstDay: 1, days: 29)),
            Feast.On("Eid al-Adha", IslamicDays(month: 12, firstDay: 10, days: 1)),
            Yearly("Shrove Tuesday", year => Easter(year).AddDays(-47)),
            Yearly("Ascension", year => Easter(year).AddDays(39)),
            Yearly("Whitsun", year => Easter(year).AddDays(49)),
            Yearly("Orthodox Easter", OrthodoxEaster),
        ];
    }

    // By the Umm al-Qura tables, which end in 2077.
    private static IEnumerable<int> IslamicDays(int month, int firstDay, int days)
    {
        var islamic = new UmAlQuraCalendar();
        var lastYear = islamic.GetYear(islamic.MaxSupportedDateTime);
        var firstYear = islamic.GetYear(new DateTime(FirstYear, 1, 1));
        return Enumerable
            .Range(firstYear, lastYear - firstYear + 1)
            .Select(year => DateOnly.FromDateTime(islamic.ToDateTime(year, month, firstDay, 0, 0, 0, 0)))
            .SelectMany(first => Enumerable.Range(first.DayNumber, days));
    }

    private static Dictionary<string, (int, int)> ListFixedDays()
    {
        var january = new DateOnly(LeapYear, month: 1, day: 1);
        var dates = Enumerable.Range(0, january.AddYears(1).DayNumber - january.DayNumber).Select(january.AddDays);
        return dates.ToDictionary(date => Invariant($"{date:d MMMM}"), date => (date.Month, date.Day));
    }

    private static IPublicHolidays? HolidaysOf(string country)
    {
        try
        {
            var code = country.ToUpperInvariant();
            return code is [>= 'A', >= 'A']
                ? PublicHolidayFactory.GetPublicHolidayForCountry(code == "UK" ? "GB" : code)
                : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static Feast[]? ListHolidays(string country)
    {
        if (HolidaysOf(country) is not { } holidays)
        {
            return null;
        }

        var days = Years
            .SelectMany(year => NamesIn(holidays, year))
            .SelectMany(day => day.Value, (day, name) => (Name: name, DateOnly.FromDateTime(day.Key).DayNumber));
        return
        [
            .. days.GroupBy(day => day.Name, day => day.DayNumber)
                .Select(named => Feast.On(named.Key, named, isNamed: true)),
        ];
    }

    private static IDictionary<DateTime, string[]> NamesIn(IPublicHolidays holidays, int year)
    {
        try
        {
            // The names are stored in fitted scenarios, so they must not follow the machine's language.
            return holidays.PublicHolidayNames(year, CultureInfo.InvariantCulture);
        }
        catch (ArgumentException)
        {
            // The year is beyond the tables that the country's holidays rest on.
            return new Dictionary<DateTime, string[]>();
        }
    }

    private static Feast Joined(IEnumerable<Feast> feasts)
    {
        var first = feasts.First();
        return feasts.Count() == 1
            ? first
            : Feast.On(first.Name, feasts.SelectMany(feast => feast.Days), first.Scope, first.IsNamed);
    }
}
