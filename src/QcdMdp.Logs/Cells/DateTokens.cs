namespace QcdMdp.Logs.Cells;

/// <summary>A number in a date. Its digits tell the year 2001 from the 01 that may be anything.</summary>
internal readonly record struct DateNumber(int Value, int Digits);

/// <summary>The numbers and words of a date, before they have a meaning. A struct, since every row has one.</summary>
internal struct DateTokens
{
    /// <summary>The digits of a full year, which is the longest number in a date.</summary>
    public const int YearDigits = 4;

    public int NumberCount { get; private set; }

    public DateNumber First { get; private set; }

    public DateNumber Second { get; private set; }

    public DateNumber Third { get; private set; }

    public int? NamedMonth { get; private set; }

    public bool HasWeekWord { get; private set; }

    public bool HasQuarterWord { get; private set; }

    /// <summary>True if an unknown word comes first. It is taken for a weekday, in whatever language.</summary>
    public bool HasWeekday { get; private set; }

    /// <summary>0 if the text has no time of day, and null if it has one that cannot be read.</summary>
    public int? SecondsOfDay { get; private set; }

    /// <returns>False if the text holds anything that a date does not.</returns>
    public static bool TryScan(ReadOnlySpan<char> text, out DateTokens tokens)
    {
        tokens = new DateTokens { SecondsOfDay = 0 };
        var start = 0;
        while (start < text.Length)
        {
            var end = EndOfToken(text, start);
            bool isValid;
            if (tokens.NumberCount > 1 && text[start] is '(' or '（')
            {
                // Only a weekday may stand in brackets.
                end = start + 1 + text[start..].IndexOfAny(')', '）');
                isValid = end > start && DateWords.IsWeekday(text[(start + 1)..(end - 1)].TrimEnd('.'));
            }
            else if (char.IsAsciiDigit(text[start]))
            {
                if (text[end..].StartsWith(':'))
                {
                    return tokens.TryFinishAtClock(text, start);
                }

                isValid = tokens.TryAddNumber(text[start..end]);
            }
            else if (char.IsLetter(text[start]))
            {
                isValid = tokens.TryAddWord(text, start, end);
            }
            else
            {
                isValid = IsSeparator(text[start]);
            }

            if (!isValid)
            {
                return false;
            }

            start = end;
        }

        return true;
    }

    /// <summary>A token is a run of digits, a run of letters, or any other single character.</summary>
    private static int EndOfToken(ReadOnlySpan<char> text, int start)
    {
        var end = start + 1;
        if (char.IsAsciiDigit(text[start]))
        {
            while (end < text.Length && char.IsAsciiDigit(text[end]))
            {
                end++;
            }
        }
        else if (char.IsLetter(text[start]))
        {
            while (end < text.Length && char.IsLetter(text[end]))
            {
                end++;
            }
        }

        return end;
    }

    // The last two are the no-break spaces that some locales write.
    private static bool IsSeparator(char character) =>
        character is '-' or '/' or '.' or ',' or ' ' or '_' or '\'' or '\u00A0' or '\u202F';

    // The clock ends a date, except where the year follows it, as in "Wed Jan 31 09:30:15 2024".
    private bool TryFinishAtClock(ReadOnlySpan<char> text, int start)
    {
        SecondsOfDay = ClockText.SecondsOfDay(text[start..]);
        var yearFollows = NumberCount == 1 && NamedMonth is not null && text[^(YearDigits + 1)] == ' ';
        return !yearFollows || TryAddNumber(text[^YearDigits..]);
    }

    private bool TryAddNumber(ReadOnlySpan<char> digits)
    {
        if (digits.Length > YearDigits || !NumberText.TryDigits(digits, out var value))
        {
            return false;
        }

        var number = new DateNumber((int)value, digits.Length);
        switch (NumberCount)
        {
            case 0:
                First = number;
                break;
            case 1:
                Second = number;
                break;
            case 2:
                Third = number;
                break;
            default:
                return false;
        }

        NumberCount++;
        return true;
    }

    private bool TryAddWord(ReadOnlySpan<char> text, int start, int end)
    {
        var word = text[start..end];
        if (DateWords.Month(word) is { } month)
        {
            NamedMonth = month;
        }
        else if (DateWords.IsWeek(word))
        {
            HasWeekWord = true;
        }
        else if (DateWords.IsQuarter(word))
        {
            HasQuarterWord = true;
        }
        else if (start == 0 && word.Length > 1 && text[end..] is [',' or ' ' or '.', ..])
        {
            HasWeekday = true;
        }
        else
        {
            return DateWords.IsFiller(word) || (NumberCount == 3 && word.Length > 1 && DateWords.IsWeekday(word));
        }

        return true;
    }
}
