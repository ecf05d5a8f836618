using System.Globalization;

namespace QcdMdp.Logs.Cells;

/// <summary>Numbers as people write them: 3.0, 3,0, 1 234, 1.234,5, 1e3, (3) and 3-.</summary>
internal static class NumberText
{
    private const int MaxLength = 40;
    private const string GroupMarks = ".,'’ \u00A0\u202F";
    private const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Blanks = new HashSet<string>(
        ["", "-", "--", "–", "—", ".", "?", "na", "n/a", "#n/a", "#na!", "nan", "null", "none", "\\n"],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool IsBlank(ReadOnlySpan<char> text) =>
        text.IsEmpty || (!char.IsAsciiDigit(text[0]) && Blanks.Contains(text));

    public static bool IsNumber(string text) => Read(text) is not null;

    /// <summary>The number with a decimal point, or failing that with a decimal comma. For recognising columns, where either will do.</summary>
    public static double? Read(ReadOnlySpan<char> text) =>
        Read(text, decimalComma: false) ?? Read(text, decimalComma: true);

    /// <summary>Pads 1.234 from a source that has true numbers, so that its point cannot be taken for a thousands mark.</summary>
    public static string Unambiguous(string number) =>
        number is [.., '.', >= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9'] ? number + "0" : number;

    public static bool TryDigits(ReadOnlySpan<char> text, out long value)
    {
        value = 0;
        foreach (var c in text)
        {
            if (!char.IsAsciiDigit(c))
            {
                return false;
            }
            value = (value * 10) + (c - '0');
        }

        return text.Length is > 0 and <= 15;
    }

    public static double? Read(ReadOnlySpan<char> text, bool decimalComma)
    {
        if (TryDigits(text, out var whole))
        {
            return whole;
        }
        if (text.Length is 0 or > MaxLength)
        {
            return null;
        }
        var negative = text is ['(', .., ')'] or [_, .., '-'] or ['-' or '−', ..];
        text =
            text is ['(', .., ')'] ? text[1..^1]
            : text is [_, .., '-'] ? text[..^1]
            : negative || text[0] == '+' ? text[1..]
            : text;

        Span<char> plain = stackalloc char[MaxLength];
        var point = decimalComma ? ',' : '.';
        var count = 0;
        var digits = 0;
        var grouped = false;
        var fraction = false;
        foreach (var c in text)
        {
            if (char.IsDigit(c))
            {
                plain[count++] = (char)('0' + (int)char.GetNumericValue(c));
                digits = digits + 1;
            }
            else if (c == point || c is 'e' or 'E' || (fraction && c is '+' or '-'))
            {
                if (!fraction && grouped && digits != 3)
                {
                    return null;
                }
                plain[count++] = c == point ? '.' : c;
                fraction = true;
            }
            else if (
                GroupMarks.Contains(c)
                && !fraction
                && digits is > 0 and <= 3
                && (!grouped || digits == 3)
                && plain[0] != '0'
            )
            {
                grouped = true;
                digits = 0;
            }
            else
            {
                return null;
            }
        }

        return
            (fraction || !grouped || digits == 3)
            && double.TryParse(plain[..count], Unsigned, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? (negative ? -value : value)
            : null;
    }
}
