using System.Globalization;

namespace QcdMdp.Shared;

/// <summary>
/// Unicode's canonical forms NFD and NFC, as in its annex 15. The framework's own need ICU, and do nothing in a
/// program that runs without it, as ours does.
/// </summary>
internal static class UnicodeForms
{
    // Korean syllables are made by arithmetic from a first consonant, a vowel and perhaps a last consonant.
    private const char FirstSyllable = '\uAC00';
    private const char FirstLead = '\u1100';
    private const char FirstVowel = '\u1161';
    private const char NoTail = '\u11A7';
    private const int Leads = 19;
    private const int Vowels = 21;
    private const int Tails = 28;

    private static readonly Dictionary<char, string> Parts = [];
    private static readonly Dictionary<(char First, char Second), char> Wholes = [];
    private static readonly Dictionary<char, int> CombiningClasses = [];

    static UnicodeForms()
    {
        using var table = new StreamReader(typeof(UnicodeForms).Assembly.GetManifestResourceStream("UnicodeForms")!);
        var lines = table
            .ReadToEnd()
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        foreach (var fact in lines.Where(line => line[0] != '#').SelectMany(line => line.Split(' ')))
        {
            Learn(fact);
        }
    }

    /// <summary>Each accent apart from its letter, and several accents in their standard order.</summary>
    public static string Decompose(string text)
    {
        var result = new List<char>(text.Length);
        foreach (var character in text)
        {
            AppendParts(character, result);
        }

        return string.Concat(result);
    }

    /// <summary>Each accent joined to its letter, where there is one character for both.</summary>
    public static string Compose(string text)
    {
        var result = new List<char>(text.Length);
        var letter = -1;
        foreach (var character in Decompose(text))
        {
            var combiningClass = ClassOf(character);

            // A mark that stayed apart keeps a later one of its class from the letter.
            var reachesLetter = letter >= 0 && (letter == result.Count - 1 || ClassOf(result[^1]) < combiningClass);
            if (reachesLetter && Join(result[letter], character) is { } whole)
            {
                result[letter] = whole;
                continue;
            }

            if (combiningClass == 0)
            {
                letter = result.Count;
            }

            result.Add(character);
        }

        return string.Concat(result);
    }

    private static int ClassOf(char character) => CombiningClasses.GetValueOrDefault(character);

    private static bool IsSyllable(char character) => (uint)(character - FirstSyllable) < Leads * Vowels * Tails;

    private static void Learn(string fact)
    {
        var fields = fact.Split('=', '>', '+', ':');
        var character = FromHex(fields[0]);
        if (fact.Contains(':'))
        {
            CombiningClasses[character] = int.Parse(fields[1], CultureInfo.InvariantCulture);
            return;
        }

        var parts = string.Concat(fields.Skip(1).Select(FromHex));
        Parts[character] = parts;
        if (fact.Contains('='))
        {
            Wholes[(parts[0], parts[1])] = character;
        }

        static char FromHex(string digits) => (char)Convert.ToUInt16(digits, fromBase: 16);
    }

    private static void AppendParts(char character, List<char> result)
    {
        if (IsSyllable(character))
        {
            AppendSyllableParts(character, result);
            return;
        }

        if (Parts.TryGetValue(character, out var parts))
        {
            foreach (var part in parts)
            {
                AppendParts(part, result);
            }

            return;
        }

        var combiningClass = ClassOf(character);
        var place = result.Count;
        while (combiningClass > 0 && place > 0 && ClassOf(result[place - 1]) > combiningClass)
        {
            place--;
        }

        result.Insert(place, character);
    }

    private static void AppendSyllableParts(char syllable, List<char> result)
    {
        var (leadAndVowel, tail) = Math.DivRem(syllable - FirstSyllable, Tails);
        var (lead, vowel) = Math.DivRem(leadAndVowel, Vowels);
        result.Add((char)(FirstLead + lead));
        result.Add((char)(FirstVowel + vowel));
        if (tail > 0)
        {
            result.Add((char)(NoTail + tail));
        }
    }

    private static char? Join(char first, char second)
    {
        var lead = first - FirstLead;
        var vowel = second - FirstVowel;
        if (lead is >= 0 and < Leads && vowel is >= 0 and < Vowels)
        {
            return (char)(FirstSyllable + (((lead * Vowels) + vowel) * Tails));
        }

        var tail = second - NoTail;
        if (IsSyllable(first) && (first - FirstSyllable) % Tails == 0 && tail is > 0 and < Tails)
        {
            return (char)(first + tail);
        }

        return Wholes.TryGetValue((first, second), out var whole) ? whole : null;
    }
}
