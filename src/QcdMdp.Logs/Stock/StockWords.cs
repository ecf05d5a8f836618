using System.Text.RegularExpressions;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>What the headers of a stock list mean.</summary>
internal static partial class StockWords
{
    private static readonly string[] ComingPhrases = ["onorder", "openpo", "openorder", "onpo", "encommande", "duein"];

    /// <summary>Settings under other names. Their units are not sure, so they are pointed out and not taken.</summary>
    private static readonly (string Setting, string[] Phrases)[] OtherNames =
    [
        ("leadTime", ["leadtime", "lieferzeit", "wiederbeschaffung", "delai", "plazo", "levertijd", "tempodiconsegna"]),
        (
            "packSize",
            ["packsize", "casesize", "casepack", "caseqty", "percase", "multiple", "vpe", "gebinde", "colisage"]
        ),
        ("minimumOrder", ["moq", "minorder", "minimumorder", "mindestbestell", "mindestabnahme", "minimumdecommande"]),
        ("fillRate", ["servicelevel", "fillrate", "servicegrad", "tauxdeservice"]),
        ("shelfLife", ["shelflife", "haltbarkeit", "dureedevie"]),
    ];

    /// <summary>How plainly a header means the stock on hand, from 0 for the plainest. Null if it does not.</summary>
    public static int? OnHandRank(HeaderName name) =>
        name switch
        {
            { Folded: "onhand" } => 0,
            _ when IsSurelyOnHand(name) => 1,
            _ when name.Role() is ColumnRole.Closing => 2,
            _ when name.Role() is ColumnRole.StockLevel || name.Mentions(Term.Stock) => 3,
            _ when name.Role() is ColumnRole.Quantity || name.IsOneOf(Term.CountedStock) => 4,
            _ => null,
        };

    public static bool IsSurelyOnHand(HeaderName name) =>
        name.Folded.Contains("onhand", StringComparison.Ordinal) || name.IsOneOf(Term.SurelyOnHand);

    /// <summary>True for "Stock alert count", but not for "Available quantity".</summary>
    public static bool HasUnknownWord(HeaderName name) =>
        name.Words.Any(word =>
            new HeaderName(word) is var part
            && part.SaysMoreThanStock()
            && !part.Mentions(Term.Stock)
            && !part.Mentions(Term.Site)
            && word is not ("in" or "level")
        );

    public static bool IsNotOnShelf(HeaderName name) =>
        name.Mentions(Term.NotOnShelf) || name.Mentions(Term.Unsellable);

    /// <summary>
    /// True for a figure that is known to be neither stock that cannot be sold nor stock that is coming.
    /// </summary>
    public static bool IsHarmless(HeaderName name)
    {
        Term[] others =
        [
            Term.Place,
            Term.NotUnits,
            Term.Money,
            Term.Pack,
            Term.Measure,
            Term.AlreadyNet,
            Term.Promised,
            Term.Sold,
            Term.Takings,
            Term.Opening,
            Term.Site,
            Term.Group,
            Term.Remark,
        ];
        var isKnown =
            name.IsCode()
            || name.IsCalendar()
            || others.Any(name.Mentions)
            || IsNotOnShelf(name)
            || IsOnOrder(name)
            || (OnHandRank(name) is not null && name.Role() != ColumnRole.Quantity)
            || SettingHintedAt(name) is not null;
        return isKnown && !(name.Mentions(Term.Unsellable) && !name.Mentions(Term.Money));
    }

    public static bool IsOnOrder(HeaderName name) =>
        name.Folded == "due"
        || name.Mentions(Term.Coming)
        || ComingPhrases.Any(phrase => name.Folded.Contains(phrase, StringComparison.Ordinal));

    /// <summary>The setting that a header seems to mean, or null.</summary>
    public static string? SettingHintedAt(HeaderName name) =>
        Array
            .Find(OtherNames, names =>
                names.Phrases.Any(phrase => name.Folded.Contains(phrase, StringComparison.Ordinal))
            )
            .Setting;

    /// <summary>
    /// A length of time whose header gives its unit, such as "Lead time (weeks)", and the days in that unit.
    /// </summary>
    public static (ItemSetting Setting, int Days)? TimedSetting(HeaderName name)
    {
        var days =
            name.Words.Any(word => Term.InWeeks.Contains(word)) ? Cells.CalendarFacts.DaysPerWeek
            : name.Words.Any(word => Term.InDays.Contains(word)) ? 1
            : 0;
        var isCalendarTime = days > 0 && !name.Mentions(Term.NoPlainTime);
        return isCalendarTime && SettingHintedAt(name) is "leadTime" or "shelfLife"
            ? (ItemSetting.Named(SettingHintedAt(name)!)!, days)
            : null;
    }

    /// <summary>The N of a header such as due2, or null.</summary>
    public static int? PeriodDue(HeaderName name) =>
        DuePattern().Match(name.Folded) is { Success: true } match ? int.Parse(match.Groups[1].ValueSpan, null) : null;

    [GeneratedRegex("^due(?:in)?([0-9]{1,3})$")]
    private static partial Regex DuePattern();
}
