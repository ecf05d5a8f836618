namespace QcdMdp.Logs.Cells;

/// <summary>
/// Dates, weeks and months written in figures or words. A date is taken as written: an offset from UTC does not move
/// it.
/// </summary>
internal static class DateText
{
    // The length of 1.2.3 or May24, and a generous one for a date spelled out with weekday, time and zone.
    private const int MinLength = 5;
    public const int MaxLength = 60;

    /// <summary>The digits of a year with no century, and the most of a day or a month.</summary>
    private const int ShortDigits = 2;

    public static bool IsDate(string text) => Read(text) is not null;

    /// <summary>The date in whichever order makes it one. For recognising columns, where either will do.</summary>
    public static LogTime? Read(ReadOnlySpan<char> text) =>
        Read(text, DateOrder.DayFirst, out _) ?? Read(text, DateOrder.MonthFirst, out _);

    /// <param name="text">The cell.</param>
    /// <param name="order">How to take three numbers that end with the year.</param>
    /// <param name="dependsOnOrder">True if the text is three such numbers.</param>
    public static LogTime? Read(ReadOnlySpan<char> text, DateOrder order, out bool dependsOnOrder)
    {
        dependsOnOrder = false;
        if (ReadPlainIso(text) is { } plain)
        {
            return plain;
        }

        if (text.Length is < MinLength or > MaxLength || !DateTokens.TryScan(text, out var tokens))
        {
            return null;
        }

        dependsOnOrder = IsThreeNumbersWithYearLast(tokens);
        var date = dependsOnOrder ? ReadInOrder(tokens, order) : ReadUnambiguous(tokens, text);
        if (date is null || tokens.SecondsOfDay is not { } seconds)
        {
            return null;
        }

        return date.Value with
        {
            Seconds = seconds,
        };
    }

    // A short cut for 2024-01-31, which most long logs have in every row.
    private static LogTime? ReadPlainIso(ReadOnlySpan<char> text) =>
        text is [_, _, _, _, '-', _, _, '-', _, _]
        && NumberText.TryDigits(text[..4], out var year)
        && NumberText.TryDigits(text[5..7], out var month)
        && NumberText.TryDigits(text[8..], out var day)
            ? LogTime.Day(year, month, day)
            : null;

    private static bool IsThreeNumbersWithYearLast(in DateTokens tokens) =>
        tokens is { NumberCount: 3, NamedMonth: null, HasWeekWord: false, HasQuarterWord: false }
        && tokens.First.Digits <= ShortDigits
        && tokens.Third.Digits is ShortDigits or DateTokens.YearDigits;

    // 31.1.2024 or 1/31/24
    private static LogTime? ReadInOrder(in DateTokens tokens, DateOrder order)
    {
        var year = LogTime.FullYear(tokens.Third.Value);
        return order == DateOrder.DayFirst
            ? LogTime.Day(year, month: tokens.Second.Value, day: tokens.First.Value)
            : LogTime.Day(year, month: tokens.First.Value, day: tokens.Second.Value);
    }

    private static LogTime? ReadUnambiguous(in DateTokens tokens, ReadOnlySpan<char> text)
    {
        if (tokens.HasWeekWord || tokens.HasQuarterWord)
        {
            return ReadWeekOrQuarter(tokens);
        }

        return tokens.NamedMonth is { } month ? ReadWithNamedMonth(tokens, month, text) : ReadFigures(tokens, text);
    }

    // 2024-W05 or Q3 2024
    private static LogTime? ReadWeekOrQuarter(in DateTokens tokens)
    {
        if (tokens.NumberCount != 2 || tokens.NamedMonth is not null)
        {
            return null;
        }

        var (year, period) = YearAndOther(tokens);
        return tokens.HasWeekWord ? LogTime.Week(year, period) : LogTime.Quarter(year, period);
    }

    // January 31, 2024 or Jan-24
    private static LogTime? ReadWithNamedMonth(in DateTokens tokens, int month, ReadOnlySpan<char> text)
    {
        if (tokens.NumberCount == 2 && (StartsWithYear(tokens) || tokens.Second.Digits >= ShortDigits))
        {
            var (year, day) = YearAndOther(tokens);
            return LogTime.Day(LogTime.FullYear(year), month, day);
        }

        if (tokens.NumberCount != 1 || tokens.HasWeekday)
        {
            return null;
        }

        // Jan-24 is a month, but 24-Jan is a day without its year.
        var isShortYear = tokens.First.Digits == ShortDigits && char.IsLetter(text[0]);
        return StartsWithYear(tokens) || isShortYear
            ? LogTime.Month(LogTime.FullYear(tokens.First.Value), month)
            : null;
    }

    // 2024-01-31, 2024-01 or 1/2024
    private static LogTime? ReadFigures(in DateTokens tokens, ReadOnlySpan<char> text)
    {
        if (tokens.NumberCount == 3 && StartsWithYear(tokens))
        {
            return LogTime.Day(year: tokens.First.Value, month: tokens.Second.Value, day: tokens.Third.Value);
        }

        if (tokens.NumberCount != 2 || tokens.HasWeekday)
        {
            return null;
        }

        // 2024,1 and 2024.1 are more often numbers than months.
        var mayBeNumber = text.ContainsAny(',', ' ') || (StartsWithYear(tokens) && text.Contains('.'));
        var (year, month) = YearAndOther(tokens);
        return mayBeNumber ? null : LogTime.Month(year, month);
    }

    private static bool StartsWithYear(in DateTokens tokens) => tokens.First.Digits == DateTokens.YearDigits;

    /// <summary>Of two numbers, the year is the second unless the first has four digits.</summary>
    private static (int Year, int Other) YearAndOther(in DateTokens tokens) =>
        StartsWithYear(tokens) ? (tokens.First.Value, tokens.Second.Value) : (tokens.Second.Value, tokens.First.Value);
}
