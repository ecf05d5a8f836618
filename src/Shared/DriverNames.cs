using System.Globalization;

namespace QcdMdp.Shared;

/// <summary>What the name of a driver says of it, and the limits on drivers.</summary>
internal static class DriverNames
{
    /// <summary>A limit on the work of a step, and on the size of a key's state.</summary>
    public const int MaxCount = 8;

    /// <summary>Beyond any price, and far from overflow when squared.</summary>
    public const double MaxValue = 1e15;

    /// <summary>The most that a planner may multiply demand by.</summary>
    public const double MaxFactor = 1000;

    /// <summary>Beside a period's drivers, these two mean what they do in a calendar.</summary>
    public const string Factor = "factor";
    public const string Closed = "closed";

    private static readonly string[] PriceWords =
    [
        "price",
        "preis",
        "prix",
        "precio",
        "preco",
        "preço",
        "prezzo",
        "prijs",
        "cena",
        "цена",
        "价格",
        "单价",
        "価格",
    ];

    private static readonly string[] PromotionWords =
    [
        "promo",
        "deal",
        "offer",
        "discount",
        "campaign",
        "onsale",
        "aktion",
        "angebot",
        "rabatt",
        "oferta",
        "offerta",
        "actie",
        "акция",
        "促销",
    ];

    /// <summary>A name such as "promo price" is a price's.</summary>
    public static bool IsPrice(string name) => Mentions(name, PriceWords);

    public static bool IsPromotion(string name) => Mentions(name, PromotionWords) && !IsPrice(name);

    /// <summary>Whatever their case, spaces and punctuation.</summary>
    public static bool AreSame(string one, string other) => Folded(one) == Folded(other);

    public static string Folded(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>A driver's cell without a sign of currency or of per cent.</summary>
    public static ReadOnlySpan<char> WithoutSigns(ReadOnlySpan<char> cell)
    {
        static bool IsSign(char letter) =>
            letter == '%' || char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol;

        cell = cell is [var first, .. var rest] && IsSign(first) ? rest : cell;
        return (cell is [.. var start, var last] && IsSign(last) ? start : cell).Trim();
    }

    private static bool Mentions(string name, string[] words) => words.Any(Folded(name).Contains);
}
