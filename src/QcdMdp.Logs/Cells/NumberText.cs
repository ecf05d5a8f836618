using System.Globalization;

namespace QcdMdp.Logs.Cells;

/// <summary>Numbers as people write them: 3.0, 3,0, 1 234, 1.234,5, 1e3, (3) and 3-.</summary>
internal static class NumberText
{
    /// <summary>Longer than any quantity, and short enough to copy to the stack.</summary>
    private const int MaxLength = 40;

    /// <summary>The digits that a double always holds exactly.</summary>
    private const int MaxExactDigits = 15;

    /// <summary>The digits between two thousands marks.</summary>
    private const int GroupDigits = 3;

    /// <summary>Point, comma, the Swiss apostrophes, and plain and no-break spaces.</summary>
    private const string ThousandsMarks = ".,'’ \u00A0\u202F";

    private const char UnicodeMinus = '\u2212';
    private const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Blanks = new HashSet<string>(
        ["", "-", "--", "–", "—", ".", "?", "na", "n/a", "#n/a", "#na!", "nan", "null", "none", "\\n"],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>True for an empty cell or a word for one. A leading digit spares most cells the look-up.</summary>
    public static bool IsBlank(ReadOnlySpan<char> text) =>
        text.IsEmpty || (!char.IsAsciiDigit(text[0]) && Blanks.Contains(text));

    public static bool IsNumber(string text) => Read(text) is not null;

    /// <summary>True if a number is written as negative, with or without a currency sign.</summary>
    public static bool HasMinus(ReadOnlySpan<char> number) => number.ContainsAny('-', '(', UnicodeMinus);

    /// <summary>Pads a 1.234 that is known to be a fraction, so that its point cannot pass for thousands.</summary>
    public static string MakeUnambiguous(string number)
    {
        var endsLikeGroup = number is [.., '.', >= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9'];
        return endsLikeGroup ? number + "0" : number;
    }

    /// <summary>Reads text that is all digits: the usual cell, which needs no decimal mark settled.</summary>
    public static bool TryDigits(ReadOnlySpan<char> text, out long value)
    {
        value = 0;
        foreach (var character in text)
        {
            if (!char.IsAsciiDigit(character))
            {
                return false;
            }

            value = (value * 10) + (character - '0');
        }

        return text.Length is > 0 and <= MaxExactDigits;
    }

    /// <summary>The number with a decimal point, or else a comma. For recognising, where either will do.</summary>
    public static double? Read(ReadOnlySpan<char> text) =>
        Read(text, decimalComma: false) ?? Read(text, decimalComma: true);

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

        var decimalMark = decimalComma ? ',' : '.';
        return text switch
        {
            ['(', .. var inBrackets, ')'] => -ReadUnsigned(inBrackets, decimalMark),
            [.. var beforeMinus, '-'] => -ReadUnsigned(beforeMinus, decimalMark),
            ['-' or UnicodeMinus, .. var afterMinus] => -ReadUnsigned(afterMinus, decimalMark),
            ['+', .. var afterPlus] => ReadUnsigned(afterPlus, decimalMark),
            _ => ReadUnsigned(text, decimalMark),
        };
    }

    /// <summary>Checks the thousands marks, and hands the framework a copy in ASCII that has none.</summary>
    private static double? ReadUnsigned(ReadOnlySpan<char> text, char decimalMark)
    {
        Span<char> plain = stackalloc char[MaxLength];
        var length = 0;
        var digitsInGroup = 0;
        var hasThousandsMark = false;
        var isPastWholePart = false;
        foreach (var character in text)
        {
            if (char.IsDigit(character))
            {
                plain[length++] = (char)('0' + (int)char.GetNumericValue(character));
                digitsInGroup++;
            }
            else if (character == decimalMark || character is 'e' or 'E')
            {
                if (!isPastWholePart && IsGroupUneven())
                {
                    return null;
                }

                plain[length++] = character == decimalMark ? '.' : character;
                isPastWholePart = true;
            }
            else if (isPastWholePart && character is '+' or '-')
            {
                plain[length++] = character;
            }
            else if (!isPastWholePart && ThousandsMarks.Contains(character))
            {
                // No one writes 0,234 for two hundred and thirty-four.
                if (digitsInGroup is 0 or > GroupDigits || IsGroupUneven() || plain[0] == '0')
                {
                    return null;
                }

                hasThousandsMark = true;
                digitsInGroup = 0;
            }
            else
            {
                return null;
            }
        }

        if (!isPastWholePart && IsGroupUneven())
        {
            return null;
        }

        var isParsed = double.TryParse(plain[..length], Unsigned, CultureInfo.InvariantCulture, out var value);
        return isParsed && double.IsFinite(value) ? value : null;

        bool IsGroupUneven() => hasThousandsMark && digitsInGroup != GroupDigits;
    }
}
