using System.Text;
using System.Text.RegularExpressions;

namespace QcdMdp.Testing;

/// <summary>Damages good inputs at random, in the ways that are likeliest to trip a parser.</summary>
internal sealed partial class Mutator(Random random, IReadOnlyList<byte[]> samples)
{
    private const int MostChanges = 4;
    private const int LongestStretch = 24;

    /// <summary>Enough to overflow the stack of a parser that recurses on brackets.</summary>
    private const int MostRepeats = 20_000;

    /// <summary>The edges of each type of number, and of the calendar.</summary>
    private static readonly string[] AwkwardNumbers =
    [
        .. "0 -0 -1 1 00 13 32 54 60 0.5 1e-9 1e-320 1e9 1e308 1e999 0.999999999 9999 10000 65536".Split(' '),
        .. "2147483647 2147483648 -2147483648 9223372036854775807 -9223372036854775808".Split(' '),
        new('9', 400),
    ];

    private static readonly string[] AwkwardWords =
    [
        .. """null true [] {} [[]] "" "x" NaN Infinity \ud800 \u0000 \ " ' , ; : . - + / ( ) [ ] { }""".Split(' '),
        .. "/* // e E T Z W % é １ ٣ ² 年 \uFEFF \u00A0 \u202E 😀 \0 \t \r \n".Split(' '),
        " ",
    ];

    private static readonly byte[][] AwkwardFields =
    [
        .. new[] { 0, -1, 1000, 1 << 24, int.MaxValue, int.MinValue }.Select(BitConverter.GetBytes),
        .. new[] { -1, 1e30f, float.NaN, float.PositiveInfinity }.Select(BitConverter.GetBytes),
        .. new[] { long.MaxValue, long.MinValue }.Select(BitConverter.GetBytes),
        .. new[] { 0, -1, 1e300, double.NaN, double.PositiveInfinity }.Select(BitConverter.GetBytes),
    ];

    /// <summary>One of the samples, changed as text.</summary>
    public byte[] NextText() =>
        Next(ReplaceNumber, ReplaceNumber, ReplaceValue, InsertWord, FlipBit, Remove, Repeat, Splice);

    /// <summary>One of the samples, changed as binary fields. Most changes keep its length, to get further.</summary>
    public byte[] NextBinary() => Next(OverwriteField, OverwriteField, OverwriteField, FlipBit, FlipBit, Remove);

    [GeneratedRegex(@"-?\d+(\.\d+)?")]
    private static partial Regex Number();

    // What follows a colon in JSON, up to the next mark of structure.
    [GeneratedRegex(@"(?<=:\s*)(""[^""]*""|\[[^\[\]]*\]|\{[^{}]*\}|[\w.-]+)")]
    private static partial Regex JsonValue();

    private static byte[] Replace(byte[] input, int start, int length, ReadOnlySpan<byte> replacement) =>
        [.. input.AsSpan(0, start), .. replacement, .. input.AsSpan(Math.Min(input.Length, start + length))];

    private byte[] Next(params Func<byte[], byte[]>[] changes)
    {
        var input = Pick(samples);
        for (var left = random.Next(1, random.Next(1, MostChanges + 1) + 1); left > 0 && input.Length > 0; left--)
        {
            input = Pick(changes)(input);
        }

        return input;
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private byte[] StretchOf(byte[] input) =>
        [.. input.Skip(random.Next(input.Length)).Take(random.Next(1, LongestStretch))];

    private byte[] ReplaceNumber(byte[] input) => ReplaceMatch(input, Number(), Pick(AwkwardNumbers));

    private byte[] ReplaceValue(byte[] input) => ReplaceMatch(input, JsonValue(), Pick(AwkwardWords));

    // Latin-1 has one letter for each byte, so places in the text are places in the input.
    private byte[] ReplaceMatch(byte[] input, Regex pattern, string replacement)
    {
        var matches = pattern.Matches(Encoding.Latin1.GetString(input));
        if (matches.Count == 0)
        {
            return InsertWord(input);
        }

        var match = Pick(matches);
        return Replace(input, match.Index, match.Length, Encoding.UTF8.GetBytes(replacement));
    }

    private byte[] InsertWord(byte[] input) =>
        Replace(input, random.Next(input.Length + 1), random.Next(2), Encoding.UTF8.GetBytes(Pick(AwkwardWords)));

    private byte[] FlipBit(byte[] input)
    {
        var place = random.Next(input.Length);
        return Replace(input, place, 1, [(byte)(input[place] ^ (1 << random.Next(8)))]);
    }

    private byte[] Remove(byte[] input)
    {
        var cutsTheEnd = random.Next(4) == 0;
        return Replace(input, random.Next(input.Length), cutsTheEnd ? input.Length : random.Next(LongestStretch), []);
    }

    // The count is even on a log scale, so that most repeats are few.
    private byte[] Repeat(byte[] input)
    {
        var start = random.Next(input.Length);
        var stretch = input.Skip(start).Take(random.Next(1, random.Next(2, LongestStretch))).ToArray();
        var times = (int)Math.Pow(MostRepeats, Math.Pow(random.NextDouble(), 3));
        return Replace(input, start, 0, [.. Enumerable.Repeat(stretch, times).SelectMany(bytes => bytes)]);
    }

    private byte[] Splice(byte[] input) =>
        Replace(input, random.Next(input.Length), random.Next(LongestStretch), StretchOf(Pick(samples)));

    private byte[] OverwriteField(byte[] input)
    {
        var field = Pick(AwkwardFields);
        return Replace(input, random.Next(Math.Max(1, input.Length - field.Length + 1)), field.Length, field);
    }
}
