namespace QcdMdp.Logs.Cells;

/// <summary>Reads some days of the week, such as "Monday, Thursday", "Mo/Do" or "Mon-Fri".</summary>
internal static class WeekdayText
{
    /// <returns>The days. Null if any word is none.</returns>
    public static List<DayOfWeek>? Read(string text)
    {
        var days = new List<DayOfWeek>();
        var closeRanges = string.Join('-', text.Split(['-', '–'], StringSplitOptions.TrimEntries));
        foreach (
            var word in closeRanges
                .Split([' ', ',', ';', '/', '|', '+', '&'], StringSplitOptions.RemoveEmptyEntries)
                .Where(word => word != "and")
        )
        {
            var ends = word.Split('-').Select(DayOf).ToList();
            if (DayOf(word) is { } day)
            {
                days.Add(day);
            }
            else if (ends is [{ } first, { } last])
            {
                var count = 1 + ((last - first + CalendarFacts.DaysPerWeek) % CalendarFacts.DaysPerWeek);
                days.AddRange(
                    Enumerable
                        .Range((int)first, count)
                        .Select(number => (DayOfWeek)(number % CalendarFacts.DaysPerWeek))
                );
            }
            else
            {
                return null;
            }
        }

        return [.. days.Distinct()];
    }

    // English has many more abbreviations and a plural, as in Tues, Thurs and Mondays.
    private static DayOfWeek? DayOf(string word)
    {
        const int ShortestAbbreviation = 3;
        var name = word.TrimEnd('.');
        var inEnglish = Enum.GetValues<DayOfWeek>()
            .Where(day =>
                name.Length >= ShortestAbbreviation && $"{day}s".StartsWith(name, StringComparison.OrdinalIgnoreCase)
            );
        return DateWords.Weekday(name) ?? inEnglish.Cast<DayOfWeek?>().FirstOrDefault();
    }
}
