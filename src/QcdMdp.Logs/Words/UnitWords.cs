namespace QcdMdp.Logs.Words;

/// <summary>Units of measure: the header of their column, and the ways to write the common ones.</summary>
internal static class UnitWords
{
    private static readonly Term[] Measures =
    [
        Term.Kilogram,
        Term.Gram,
        Term.Litre,
        Term.Millilitre,
        Term.Pound,
        Term.Ounce,
        Term.Metre,
    ];
    private static readonly Term[] Packs = [Term.Box, Term.Case, Term.Carton, Term.Packet, Term.Pallet];
    private static readonly Term[] All = [Term.Piece, Term.Dozen, .. Measures, .. Packs];

    public static bool IsHeader(HeaderName name) =>
        name.Mentions(Term.UnitOfMeasure) && !name.Mentions(Term.OtherKindOfUnit) && !name.Mentions(Term.Price);

    /// <summary>True for "kg", and for "Box of 12".</summary>
    public static bool IsUnit(string cell) =>
        HeaderName.SplitWords(cell) is [var first, .. var rest]
        && IsAmong(All, first)
        && (rest is [] or ["s"] || (first.Length > 2 && rest.Length <= 2 && rest[^1].All(char.IsAsciiDigit)));

    /// <summary>The pieces in a unit that states its size, such as "Box of 12". Null for any other.</summary>
    public static int? Size(string cell)
    {
        const int Dozen = 12;
        var words = HeaderName.SplitWords(cell);
        var isPack = words.Any(IsPack) && !words.Any(IsMeasure);
        return words.Where(word => word.All(char.IsAsciiDigit)).ToList() switch
        {
            [] when IsAmong([Term.Dozen], cell) => Dozen,
            [var digits] when isPack && int.TryParse(digits, out var size) && size > 0 => size,
            _ => null,
        };
    }

    /// <summary>True for a unit that holds several pieces.</summary>
    public static bool IsPack(string unit) => IsAmong(Packs, unit);

    /// <summary>True for a unit that is weighed or measured, and so comes in fractions.</summary>
    public static bool IsMeasure(string unit) => IsAmong(Measures, unit);

    /// <summary>The same for every spelling of one unit. One that states its size is counted in pieces.</summary>
    public static string Standard(string unit)
    {
        var folded = UnicodeText.Fold(unit);
        var known = All.Where(term => term.Contains(folded)).Select(term => $"{term}");
        return Size(unit) is null ? known.FirstOrDefault(folded) : nameof(Term.Piece);
    }

    private static bool IsAmong(Term[] units, string unit) => units.Any(new HeaderName(unit).IsOneOf);
}
