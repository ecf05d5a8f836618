using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Weighing;

/// <summary>
/// All that decides between the readings of a table. A candidate's score is the sum of the clues that hold, and it is
/// plausible above 0. No header is worth more than 12, so content can overrule any. The weights are rules of thumb.
/// </summary>
internal static class Evidence
{
    /// <summary>The score from which a column's values raise a question about the rows.</summary>
    public const int EnoughToAsk = 3;

    /// <summary>More than all else together.</summary>
    private const int RulesOut = -30;

    /// <summary>Whether a column names the item.</summary>
    public static readonly Clue<ItemCandidate>[] OfItem =
    [
        // Content.
        new(RulesOut, "numbers the lines of a document", item => item.NumbersLines),
        new(RulesOut, "does not repeat across periods, as an item does", item => item.NumbersDocuments),
        new(RulesOut, "does not go with the item", item => item.IsBesideThePoint),
        new(-1, "is mostly blank", item => item.IsMostlyBlank),
        new(2, "tells the items apart", item => item.Heading == ItemHeading.None && item.HoldsNamesOrCodes),
        new(4, "settles the price, as an item does", item => item.Heading == ItemHeading.None && item.FixesPrice),
        new(-1, "groups the values of another column", item => item.Heading == ItemHeading.None && item.IsCoarser),
        new(-2, "seldom repeats across periods", item => item.Heading == ItemHeading.None && item.IsOneOff),
        // Words.
        new(12, "is headed as an item", item => item.Heading == ItemHeading.Product),
        new(8, "is headed as a name", item => item.Heading == ItemHeading.Name),
        new(0, "may be anybody's name", item => item.IsBareName, Doubt: 6),
        new(5, "is headed as a kind of item", item => item.Heading == ItemHeading.KindOfProduct),
    ];

    /// <summary>Whether a column holds the units sold.</summary>
    public static readonly Clue<UnitsCandidate>[] OfUnits =
    [
        // Content: money.
        new(12, "gives the money when multiplied by the price", units => !units.SaysUnits && units.IsPricedCount),
        new(4, "is what a sum of money or a weight is a multiple of", units => units.IsUnheaded && units.IsCountBehind),
        new(RulesOut, "looks like money: it is a count times a price", units => units.IsCountTimesPrice),
        new(RulesOut, "looks like money: it is always a multiple of the price", units => units.IsMultipleOfPrice),
        new(-12, "looks like money", units => units.LooksLikeMoney),
        new(-4, "rises and falls with a smaller count", units => units.FollowsCount, Doubt: 4),
        // Content: other figures.
        new(RulesOut, "is a sum over many periods", units => units.IsRunningTotal),
        new(RulesOut, "looks like an identifier", units => units.IsIdentifier),
        new(-7, "is the same in all of an item's rows", units => units.IsFactOfItem),
        new(-7, "is the same for all items of a period", units => units.IsFactOfPeriod),
        new(-5, "is a weight or a volume, and there is a count", units => units.IsMeasureBesideCount),
        new(-3, "is a part of a plainer quantity, or the same in other packs", units => units.QualifiesAnother),
        new(0, "holds only ones and zeros", units => units.IsFlagBesideCount, Doubt: 5),
        // Content: a count under a header that says nothing.
        new(3, "holds counts", units => units.IsUnheaded && !units.Rows.AreSeveralAPeriod),
        new(1, "holds counts", units => units.IsUnheaded && units.Rows.AreSeveralAPeriod),
        new(2, "is most often 1, and less often each larger number", units => units.IsUnheaded && units.TailsOff),
        new(7, "is the only column of numbers left", units => units.IsUnheaded && units.IsLastLeft),
        // Words.
        new(12, "is headed as units sold", units => units.Role == ColumnRole.UnitsSold),
        new(11, "is headed as sold", units => units.Role == ColumnRole.Sold),
        new(10, "is headed as units", units => units.Role == ColumnRole.Quantity || units.SaysUnitsOrdered),
        new(8, "is headed as ordered", units => units.Role == ColumnRole.Ordered && !units.SaysUnitsOrdered),
        new(7, "is headed as sales", units => units.Role == ColumnRole.Takings),
        new(4, "is what the customers bought", units => units.WentToCustomers),
        new(3, "has a word for sales", units => units.IsAboutSales),
        new(-3, "says who, where or how, and not how many", units =>
            units.IsCircumstance && (units.Rows.AreSeveralAPeriod || units.HasPlainerRival)
        ),
        new(-3, "is not what the period really sold", units =>
            units is { IsAboutSales: true, IsCircumstance: false, HasPlainerRival: true }
        ),
        new(-1, "may be what came in, and not what was sold", units => units.Role == ColumnRole.Received),
        new(-4, "is headed as the size of a pack", units =>
            units is { IsHeaded: true, SaysSize: true, IsFactOfItem: true }
        ),
        new(RulesOut, "counts what was cancelled or refunded", units => units.IsUndone),
        new(RulesOut, "stands in what seems a list of purchases from suppliers", units => units.IsOfPurchases),
        new(RulesOut, "stands in what seems a list of returns, counts, transfers or production", units =>
            units.IsOfOtherEvents
        ),
        // Doubts. A word that is not known may change all that the rest of a header says.
        new(
            0,
            "has a word that is not known",
            units => units.SaysUnits && units.HasUnknownWord && !units.IsBorneOut,
            Doubt: 10
        ),
        new(
            0,
            "may count anything",
            units => units.IsUnheaded && units.Rows.AreSeveralAPeriod && !units.IsBorneOut,
            Doubt: 2
        ),
        new(
            0,
            "may say which issue or use it was",
            units => units.Role == ColumnRole.Sold && units.StandsBesideQuantity,
            Doubt: 1
        ),
        new(0, "may be other sales", units => units.HasUnknownWord && units.Role == ColumnRole.Takings, Doubt: 3),
        new(
            0,
            "may be money",
            units => units.Role == ColumnRole.Takings && (units.Rows.AreSeveralAPeriod || !units.Column.IsWhole),
            Doubt: 6
        ),
        new(
            0,
            "may be our own orders",
            units => units.Role == ColumnRole.Ordered && !units.Rows.AreSeveralAPeriod,
            Doubt: 3
        ),
    ];

    /// <summary>Whether each row is one unit.</summary>
    public static readonly Clue<SalesRows>[] OfOneUnitARow =
    [
        new(1, "each row may be one unit", _ => true),
        new(4, "the rows are said to be single sales", rows => rows.AreSaidToBeSales && !rows.HavePlausibleHeader),
        new(RulesOut, "each item has one row a period", rows => rows.ArePeriods),
        new(-2, "a column is headed as a quantity", rows => rows.HaveHeadedQuantity),
        new(2, "each row took just its price", rows => rows.TakeOnePrice),
        new(-2, "some rows took several times their price", rows => rows.TakeSeveralPrices),
    ];

    /// <summary>Whether each column of numbers is an item, though one sounds like the units sold.</summary>
    public static readonly Clue<SalesRows>[] OfItemsAcross =
    [
        new(6, "most headers may be the names of items", rows => rows.HaveItemsAcross),
        new(3, "the key may be a site", rows => rows.MayHaveItemsAcrossSites),
    ];

    /// <summary>
    /// Whether a column's values mark some rows as no sales. The first clue that holds is the one told.
    /// </summary>
    public static readonly Clue<KindCandidate>[] OfOtherRows =
    [
        // Content.
        new(3, "shows that the rows go both ways", kind => kind.NamesWays),
        new(3, "has the money of some rows, and the other side of the books has the rest", kind =>
            kind.IsOneSideOfBooks
        ),
        new(3, "shows goods moving both in and out, and no place is known to be a customer", kind => kind.IsEndOfMoves),
        new(3, "decides the sign of the quantity", kind => kind.DecidesSign),
        new(3, "goes with quantities of quite different sizes", kind => kind.MayBeKindOfRow && kind.DecidesSize),
        new(2, "has two codes, of which one is rare", kind => kind.IsUnexplained && kind.HasRareCode),
        new(2, "decides whether a row has any money", kind => kind.IsUnexplained && kind.DecidesMoney),
        new(2, "comes in long runs, as sites do", kind => kind.IsUnexplained && kind.ComesInRuns),
        // Words.
        new(3, "seems to give the type of each movement", kind => kind.HoldsUnknownTypes),
        new(3, "has no status that is known", kind => kind.HoldsUnknownStatus),
        new(3, "has one other status, which is not known", kind => kind.HoldsUnknownException),
        new(3, "may name a site", kind => kind.MayNameSite),
        new(3, "has a word for cancelling", kind => kind.HasValueThatCancels),
        new(3, "names both selling and buying", kind => kind.NamesBothSides),
        new(3, "marks some rows as trials", kind => kind.NamesTrials),
        new(3, "marks some rows as unconfirmed, or as of another kind", kind => kind.MarksRows),
        new(3, "marks rows that came back, in whole or in part", kind => kind.TracesReturns),
        new(2, "is not understood, in a table with few known headers", kind =>
            kind.IsUnexplained && kind.IsInStrangeTable
        ),
        new(1, "is not understood", kind => kind.IsUnexplained),
    ];
}
