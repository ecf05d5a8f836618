namespace QcdMdp.Logs.Words;

/// <summary>Units of measure: the header of their column, and the ways to write the common ones.</summary>
internal static class UnitWords
{
    /// <summary>Anywhere in the header of a column of text.</summary>
    private static readonly WordList Header = new(
        """
        uom unit units um udm me meins einheit unité unidad unità eenheid jednostka jm enhet enhed yksikkö birim satuan
        единиц 单位 単位 단위
        """
    );

    /// <summary>A "business unit" is a place, and a "stock keeping unit" an item.</summary>
    private static readonly WordList OtherKindOfUnit = new("business org keeping weight volume gewicht poids peso");

    /// <summary>Each line is one unit. Its first word stands for the rest.</summary>
    private static readonly string[] Synonyms =
    [
        "piece pieces pc pcs pce ea each unit units u un und ud uds st stk stück stuk stuks einheit einheiten unité "
            + "unités unidad unidades unidade unità pz pza szt ks шт 个 件 個",
        "kg kgs kilo kilos kilogram kilograms kilogramm кг",
        "g gr gram grams gramm",
        "l ltr liter liters litre litres",
        "ml",
        "lb lbs",
        "oz",
        "m meter meters metre metres",
        "dozen dozens dz dutzend douzaine docena",
        "box boxes bx boîte caja caixa scatola doos",
        "case cases cs",
        "carton cartons ctn karton kar",
        "pack packs pk pak pkg packung paquet paquete",
        "pallet pallets pal palette",
    ];

    private static readonly Dictionary<string, string> Standards = Synonyms
        .Select(line => line.Split(' '))
        .SelectMany(words => words.Select(word => KeyValuePair.Create(UnicodeText.Fold(word), words[0])))
        .DistinctBy(pair => pair.Key)
        .ToDictionary();

    public static bool IsHeader(HeaderName name) =>
        name.Mentions(Header) && !name.Mentions(OtherKindOfUnit) && !name.Mentions(QuantityVocabulary.Price);

    /// <summary>True for "kg", and for "Box of 12".</summary>
    public static bool IsUnit(string cell) =>
        HeaderName.SplitWords(cell) is [var first, .. var rest]
        && Standards.ContainsKey(first)
        && (rest is [] or ["s"] || (first.Length > 2 && rest.Length <= 2 && rest[^1].All(char.IsAsciiDigit)));

    /// <summary>The pieces in a unit that states its size, such as "Box of 12". Null for any other.</summary>
    public static int? Size(string cell)
    {
        const int Dozen = 12;
        var words = HeaderName.SplitWords(cell);
        var isPack = words.Any(IsPack) && !words.Any(IsMeasure);
        return words.Where(word => word.All(char.IsAsciiDigit)).ToList() switch
        {
            [] when Standard(cell) == "dozen" => Dozen,
            [var digits] when isPack && int.TryParse(digits, out var size) && size > 0 => size,
            _ => null,
        };
    }

    /// <summary>True for a unit that holds several pieces.</summary>
    public static bool IsPack(string unit) => Standard(unit) is "box" or "case" or "carton" or "pack" or "pallet";

    /// <summary>True for a unit that is weighed or measured, and so comes in fractions.</summary>
    public static bool IsMeasure(string unit) => Standard(unit) is "kg" or "g" or "l" or "ml" or "lb" or "oz" or "m";

    /// <summary>The same for every spelling of one unit.</summary>
    public static string Standard(string unit)
    {
        var folded = UnicodeText.Fold(unit);
        return Standards.GetValueOrDefault(folded, folded);
    }
}
