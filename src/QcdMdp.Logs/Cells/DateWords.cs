namespace QcdMdp.Logs.Cells;

/// <summary>The words found in dates, in any letter case. They are looked up by span, so no string is made.</summary>
internal static class DateWords
{
    private static readonly string[] Names = ReadNames();

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Weekdays = WordSet(
        string.Join(' ', Names[CalendarFacts.MonthsPerYear..])
    );

    private static readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Months = NumberMonths();

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> WeekWords = WordSet(
        "w wk week kw cw woche semaine semana"
    );

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Fillers = WordSet(
        "t st nd rd th er de del of at m x r г года 年 月 日 년 월 일"
    );

    /// <summary>The month, from 1, that a name or an abbreviation stands for.</summary>
    public static int? Month(ReadOnlySpan<char> word) =>
        Months.TryGetValue(word.TrimEnd('.'), out var month) ? month : null;

    public static bool IsMonth(ReadOnlySpan<char> word) => Month(word) is not null;

    public static bool IsWeekday(ReadOnlySpan<char> word) => Weekdays.Contains(word);

    /// <summary>The day that a name stands for. Null also where that depends on the language.</summary>
    public static DayOfWeek? Weekday(string word) =>
        Enum.GetValues<DayOfWeek>()
            .Cast<DayOfWeek?>()
            .FirstOrDefault(day =>
                Names[CalendarFacts.MonthsPerYear + (int)day!]
                    .Split(' ')
                    .Contains(word, StringComparer.OrdinalIgnoreCase)
            );

    public static bool IsWeek(ReadOnlySpan<char> word) => WeekWords.Contains(word);

    public static bool IsQuarter(ReadOnlySpan<char> word) => word is "Q" or "q";

    /// <summary>True for a word that adds nothing, as in 1st of May, 2024M01 and 2024-01-31T09:30.</summary>
    public static bool IsFiller(ReadOnlySpan<char> word) => Fillers.Contains(word);

    private static string[] ReadNames()
    {
        using var text = new StreamReader(typeof(DateWords).Assembly.GetManifestResourceStream("DateNames")!);
        return
        [
            .. text.ReadToEnd()
                .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Where(line => line[0] != '#'),
        ];
    }

    private static Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> NumberMonths()
    {
        var months = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, names) in Names.Take(CalendarFacts.MonthsPerYear).Index())
        {
            foreach (var name in names.Split(' '))
            {
                months.TryAdd(name, index + 1);
            }
        }

        return months.GetAlternateLookup<ReadOnlySpan<char>>();
    }

    private static HashSet<string>.AlternateLookup<ReadOnlySpan<char>> WordSet(string words) =>
        words.Split(' ').ToHashSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
}
