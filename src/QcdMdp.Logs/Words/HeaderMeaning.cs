namespace QcdMdp.Logs.Words;

/// <summary>What a header says about its column, before the cells are looked at.</summary>
internal static class HeaderMeaning
{
    /// <summary>The first that a header mentions wins.</summary>
    private static readonly (WordList Words, ColumnRole Role)[] LedgerRoles =
    [
        (QuantityVocabulary.Opening, ColumnRole.Opening),
        (QuantityVocabulary.Closing, ColumnRole.Closing),
        (QuantityVocabulary.Adjustment, ColumnRole.Adjustment),
        (QuantityVocabulary.Loss, ColumnRole.Loss),
        (QuantityVocabulary.Received, ColumnRole.Received),
    ];

    private static readonly WordList[] CalendarWords =
    [
        Vocabulary.Date,
        Vocabulary.Year,
        Vocabulary.Month,
        Vocabulary.Week,
        Vocabulary.Day,
        Vocabulary.Quarter,
    ];

    private static readonly WordList[] DescriptiveWords =
    [
        Vocabulary.Product,
        Vocabulary.Site,
        Vocabulary.SingleSale,
        Vocabulary.Group,
        Vocabulary.Remark,
        Vocabulary.Total,
    ];

    /// <summary>The meaning of a header over numbers. The tests run from the most telling word to the least.</summary>
    public static ColumnRole Role(this HeaderName name)
    {
        if (name.IsOneOf(QuantityVocabulary.Value))
        {
            return ColumnRole.Takings;
        }

        if (name.Mentions(QuantityVocabulary.NotUnits) || IsMoneyValue(name) || IsIdentifier(name))
        {
            return ColumnRole.NotUnits;
        }

        if (LedgerRole(name) is { } role && !IsPeriodBoundary(name))
        {
            var isOutward = role == ColumnRole.Adjustment && name.Mentions(QuantityVocabulary.Outward);
            return isOutward ? ColumnRole.OutwardAdjustment : role;
        }

        if (SaysSold(name))
        {
            return SaysUnits(name) ? ColumnRole.UnitsSold : ColumnRole.Sold;
        }

        if (name.Folded == "in" || name.Words is [_, "in"])
        {
            return ColumnRole.Received;
        }

        if (name.Mentions(QuantityVocabulary.StockLevel))
        {
            return ColumnRole.StockLevel;
        }

        if (name.Mentions(QuantityVocabulary.Takings))
        {
            return SaysUnits(name) ? ColumnRole.UnitsSold : ColumnRole.Takings;
        }

        if (name.Mentions(QuantityVocabulary.Ordered))
        {
            return ColumnRole.Ordered;
        }

        if (SaysUnits(name))
        {
            return ColumnRole.Quantity;
        }

        return name.IsCalendar() || DescriptiveWords.Any(name.Mentions) ? ColumnRole.NotUnits : ColumnRole.Unknown;
    }

    public static bool IsProductOrSite(this HeaderName name) =>
        name.Mentions(Vocabulary.Product) || name.Mentions(Vocabulary.Site);

    /// <summary>True for a "product line", but not for a "line item".</summary>
    public static bool IsGroup(this HeaderName name) =>
        new HeaderName(string.Join(' ', name.Words).Replace("line item", "item", StringComparison.Ordinal)).Mentions(
            Vocabulary.Group
        );

    /// <summary>True for a column about who bought.</summary>
    public static bool IsCustomer(this HeaderName name) =>
        (name.Mentions(Vocabulary.Customer) && !name.IsPlainProduct() && !name.Words.Contains("model"))
        || name.Words is ["sold" or "ship" or "bill", "to", ..] or [.., "bill", "to"];

    /// <summary>True for "Customer order status" and "Customer invoice type", which say what kind a row is.</summary>
    public static bool IsKindOfDocument(this HeaderName name)
    {
        var namesDocument = name.Mentions(Vocabulary.Document) || name.Mentions(Vocabulary.Booking);
        var namesKind = name.Mentions(StatusWords.Header) || name.Mentions(MovementWords.TypeHeader);
        return namesDocument && namesKind;
    }

    /// <summary>True for a column about who bought, and not about the kind of that customer's document.</summary>
    public static bool IsOnlyAboutCustomer(this HeaderName name) => name.IsCustomer() && !name.IsKindOfDocument();

    /// <summary>True for "Item" and "Product description", but not for "Reference" or a bare "Description".</summary>
    public static bool IsPlainProduct(this HeaderName name) =>
        name
            .Words.Select(word => new HeaderName(word))
            .Any(word => word.Mentions(Vocabulary.Product) && !word.Mentions(Vocabulary.VagueProduct));

    public static bool IsCode(this HeaderName name)
    {
        // In ITEMID and Artikelnr the ending is no word of its own.
        var endsLikeCode = name.Folded is [_, _, _, .., 'i', 'd'] or [_, _, _, .., 'n', 'r'];
        return name.Mentions(Vocabulary.Code) || (endsLikeCode && name.IsProductOrSite());
    }

    public static bool IsCalendar(this HeaderName name) =>
        CalendarWords.Any(name.Mentions) || name.IsOneOf(Vocabulary.Step);

    /// <summary>True if the text reads like the name of a column.</summary>
    public static bool IsKnownHeader(string text)
    {
        if (text.Length > Thresholds.Header.MaxNameLength)
        {
            return false;
        }

        var name = new HeaderName(text);
        return name.Role() != ColumnRole.Unknown || name.Mentions(Vocabulary.DisplayName);
    }

    private static bool SaysUnits(HeaderName name) => name.Mentions(QuantityVocabulary.Units);

    // The French "solde" is a balance.
    private static bool SaysSold(HeaderName name) =>
        name.Mentions(QuantityVocabulary.Sold) && !name.Words.Contains("solde");

    // A "value" is always money. An "amount" is too, unless it is an amount sold, received or the like.
    private static bool IsMoneyValue(HeaderName name)
    {
        if (!name.Mentions(QuantityVocabulary.Value))
        {
            return false;
        }

        var saysOfWhat =
            SaysUnits(name)
            || SaysSold(name)
            || name.Mentions(QuantityVocabulary.Takings)
            || LedgerRole(name) is not null;
        return !name.Words.Contains("amount") || !saysOfWhat;
    }

    // "Order number" identifies, but "number of orders" and "num orders" count.
    private static bool IsIdentifier(HeaderName name)
    {
        var isNumberOf = name.Words is ["number" or "no", "of", ..] or ["num", _, ..];
        var isParty = name.Words is ["sold", "to"] or ["sold", "to", "party" or "pt" or "id" or "no" or "code"];
        return isParty || (name.IsCode() && !isNumberOf && !SaysUnits(name) && !SaysSold(name));
    }

    // "Year end" and "week start" are times, but "week start stock" is stock.
    private static bool IsPeriodBoundary(HeaderName name) =>
        name.Mentions(Vocabulary.Year)
        || (name.Mentions(Vocabulary.Week) && !name.Mentions(QuantityVocabulary.StockLevel));

    private static ColumnRole? LedgerRole(HeaderName name)
    {
        foreach (var (words, role) in LedgerRoles)
        {
            if (name.Mentions(words))
            {
                return role;
            }
        }

        return null;
    }
}
