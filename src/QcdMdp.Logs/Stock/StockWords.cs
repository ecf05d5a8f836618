using System.Text.RegularExpressions;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>What the headers of a stock list mean.</summary>
internal static partial class StockWords
{
    private static readonly WordList SurelyOnHand = new(
        "soh qoh instock currentstock closingstock lagerbestand istbestand unrestricted freiverwendbar labst"
    );

    private static readonly WordList Stock = new(
        "stock inventory available bestand verfügbar disponible existencias giacenza voorraad estoque 库存 在庫"
    );

    /// <summary>Where within a site some stock lies, or which lot it is.</summary>
    public static readonly WordList Place = new(
        "bin lot batch shelf location pallet platz charge emplacement ubicación lote"
    );

    private static readonly WordList Counted = new("count counted units balance");

    // Stock that is only a target, is not on the shelf, or is counted in money or in days.
    private static readonly WordList NotOnShelf = new(
        "min minimum max maximum safety reorder target par point threshold committed reserved allocated unavailable "
            + "damaged blocked forecast forecasted opening new value cost price days weeks cover outgoing "
            + "mindest* sicherheits* melde* höchst* *wert valeur valor mini maxi sécurité mínimo máximo"
    );

    private static readonly WordList Coming = new(
        "incoming inbound transit ordered bestellt* bestellbestand zulauf unterwegs commandé* pedido ordinato besteld"
    );

    private static readonly WordList Days = new("day days d tag tage tagen jour jours día días dias giorni dagen");
    private static readonly WordList Weeks = new(
        "week weeks wk wks woche wochen semaine semaines semana semanas settimane weken"
    );
    private static readonly WordList NoPlainTime = new(
        "working business safety remaining variance deviation std min max ouvré hábil"
    );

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

    /// <summary>From the surest to the vaguest. The first that any column matches is the one that counts.</summary>
    public static IReadOnlyList<Func<HeaderName, bool>> OnHandTests { get; } =
    [
        name => name.Folded == "onhand",
        name => name.Folded.Contains("onhand", StringComparison.Ordinal) || name.IsOneOf(SurelyOnHand),
        name => name.Role() is ColumnRole.Closing,
        name => name.Role() is ColumnRole.StockLevel || name.Mentions(Stock),
        name => name.Role() is ColumnRole.Quantity || name.IsOneOf(Counted),
    ];

    public static bool IsNotOnShelf(HeaderName name) => name.Mentions(NotOnShelf);

    public static bool IsOnOrder(HeaderName name) =>
        name.Folded == "due"
        || name.Mentions(Coming)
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
            name.Words.Any(word => Weeks.Contains(word)) ? Cells.CalendarFacts.DaysPerWeek
            : name.Words.Any(word => Days.Contains(word)) ? 1
            : 0;
        var isCalendarTime = days > 0 && !name.Mentions(NoPlainTime);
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
