namespace QcdMdp.Logs.Cells;

/// <summary>The number in 3, 3.0, W03, Q3 or FY2024.</summary>
internal static class PeriodNumber
{
    /// <summary>
    /// Stands for no number. Every factory of <see cref="LogTime"/> refuses it, so it needs no check.
    /// </summary>
    public const long None = -1;

    public static long Read(ReadOnlySpan<char> text)
    {
        if (text.StartsWith('-'))
        {
            return None;
        }

        var firstDigit = Math.Max(0, text.IndexOfAnyInRange('0', '9'));
        if (NumberText.Read(text[firstDigit..]) is not { } number)
        {
            return None;
        }

        return double.IsInteger(number) && number is >= 0 and <= int.MaxValue ? (long)number : None;
    }

    /// <summary>As <see cref="Read"/>, but a month's name is a number too.</summary>
    public static long ReadMonth(ReadOnlySpan<char> text) => DateWords.Month(text) ?? Read(text);

    public static bool IsIn(ReadOnlySpan<char> text) => Read(text) != None;
}
