namespace QcdMdp.Logs.Cells;

/// <summary>Dates, weeks and months written in figures or words. A date is taken as written: an offset from UTC does not move it.</summary>
internal static class DateText
{
    private static readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Months = new[]
    {
        "jan january januar jän jänner janv janvier ene enero janeiro gen gennaio januari",
        "feb february februar fév fev févr fevr février fevrier febrero fevereiro febbraio februari",
        "mar march mär mrz märz maerz mars marzo março marco mrt maart",
        "apr april avr avril abr abril aprile",
        "may mai mayo maio mag maggio mei maj",
        "jun june juni juin junio junho giu giugno",
        "jul july juli juil juillet julio julho lug luglio",
        "aug august août aout ago agosto augustus augusti",
        "sep sept september septembre septiembre set setembro settembre",
        "oct october okt oktober octobre octubre out outubro ott ottobre",
        "nov november novembre noviembre novembro",
        "dec december dez dezember déc décembre decembre dic diciembre dezembro dicembre",
    }
        .SelectMany((names, index) => names.Split(' ').Select(name => KeyValuePair.Create(name, index + 1)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Fillers = Words(
        "t st nd rd th er de del of at m x 年 月 日 년 월 일"
    );
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> WeekWords = Words(
        "w wk week kw cw woche semaine semana"
    );

    public static int? MonthNamed(ReadOnlySpan<char> text) =>
        Months.TryGetValue(text.TrimEnd('.'), out var month) ? month : null;

    public static bool IsDate(string text) => Read(text) is not null;

    /// <summary>The date in whichever order makes it one. For recognising columns, where either will do.</summary>
    public static Stamp? Read(ReadOnlySpan<char> text) =>
        Read(text, DateOrder.DayFirst, out _) ?? Read(text, DateOrder.MonthFirst, out _);

    /// <param name="text">The cell.</param>
    /// <param name="order">How to take three numbers that end with the year.</param>
    /// <param name="ordered">True if the text is three such numbers.</param>
    public static Stamp? Read(ReadOnlySpan<char> text, DateOrder order, out bool ordered)
    {
        ordered = false;
        if (text.Length is < 5 or > 60)
        {
            return null;
        }
        Span<int> numbers = stackalloc int[3],
            widths = stackalloc int[3];
        var count = 0;
        var month = 0;
        var seconds = 0;
        var week = false;
        var quarter = false;
        var weekday = false;
        for (int at = 0, end; at < text.Length; at = end)
        {
            end = at + 1;
            if (char.IsAsciiDigit(text[at]))
            {
                while (end < text.Length && char.IsAsciiDigit(text[end]))
                {
                    end++;
                }
                if (end < text.Length && text[end] == ':')
                {
                    seconds = Clock(text[at..]);
                    if (count != 1 || month == 0 || text[^5] != ' ')
                    {
                        break;
                    }
                    at = text.Length - 4;
                    end = text.Length;
                }

                if (count == 3 || end - at > 4 || !NumberText.TryDigits(text[at..end], out var number))
                {
                    return null;
                }
                numbers[count] = (int)number;
                widths[count] = end - at;
                count++;
            }
            else if (char.IsLetter(text[at]))
            {
                while (end < text.Length && char.IsLetter(text[end]))
                {
                    end++;
                }
                var word = text[at..end];
                if (MonthNamed(word) is { } named)
                {
                    month = named;
                }
                else if (WeekWords.Contains(word))
                {
                    week = true;
                }
                else if (word is "Q" or "q")
                {
                    quarter = true;
                }
                else if (at == 0 && word.Length > 1 && text[end..] is [',' or ' ' or '.', ..])
                {
                    weekday = true;
                }
                else if (!Fillers.Contains(word))
                {
                    return null;
                }
            }
            else if (text[at] is not ('-' or '/' or '.' or ',' or ' ' or '_' or '\'' or '\u00A0' or '\u202F'))
            {
                return null;
            }
        }

        var yearFirst = widths[0] == 4;
        var (year, other) = yearFirst ? (numbers[0], numbers[1]) : (numbers[1], numbers[0]);
        ordered = count == 3 && month == 0 && !week && !quarter && widths[0] <= 2 && widths[2] is 2 or 4;
        var stamp = (count, month) switch
        {
            (2, 0) when week => Stamp.Week(year, other),
            (2, 0) when quarter => Stamp.Month(year, (3 * other) - 2),
            _ when week || quarter => null,
            (3, 0) when yearFirst => Stamp.Day(numbers[0], numbers[1], numbers[2]),
            (3, 0) when ordered => order == DateOrder.DayFirst
                ? Stamp.Day(Stamp.FullYear(numbers[2]), numbers[1], numbers[0])
                : Stamp.Day(Stamp.FullYear(numbers[2]), numbers[0], numbers[1]),
            (2, > 0) when yearFirst || widths[1] >= 2 => Stamp.Day(Stamp.FullYear(year), month, other),
            _ when weekday => null,
            (2, 0) when !text.ContainsAny(',', ' ') && !(yearFirst && text.Contains('.')) => Stamp.Month(year, other),
            (1, > 0) when yearFirst || (widths[0] == 2 && char.IsLetter(text[0])) => Stamp.Month(
                Stamp.FullYear(numbers[0]),
                month
            ),
            _ => null,
        };
        return stamp is { } found && seconds >= 0 ? found with { Seconds = seconds } : null;
    }

    /// <summary>The seconds since midnight of 9:30, 09:30:15 or 9:30 PM, or -1.</summary>
    public static int Clock(ReadOnlySpan<char> text)
    {
        var colon = text.IndexOf(':');
        if (colon is < 1 or > 2 || text.Length < colon + 3)
        {
            return -1;
        }
        if (
            !NumberText.TryDigits(text[..colon], out var hour)
            || !NumberText.TryDigits(text.Slice(colon + 1, 2), out var minute)
        )
        {
            return -1;
        }
        var second =
            text[(colon + 3)..] is [':', _, _, ..] && NumberText.TryDigits(text.Slice(colon + 4, 2), out var given)
                ? given
                : 0;
        var afternoon = text.Contains("pm", StringComparison.OrdinalIgnoreCase);
        if (afternoon || text.Contains("am", StringComparison.OrdinalIgnoreCase))
        {
            hour = (hour % 12) + (afternoon ? 12 : 0);
        }
        return hour <= 24 && minute < 60 ? (int)((hour * 3600) + (minute * 60) + second) : -1;
    }

    private static HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Words(string words) =>
        words.Split(' ').ToHashSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
}
