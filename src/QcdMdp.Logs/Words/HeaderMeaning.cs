namespace QcdMdp.Logs.Words;

/// <summary>What a header says about its column, before the cells are looked at.</summary>
internal static class HeaderMeaning
{
    /// <summary>The first that a header mentions wins.</summary>
    private static readonly (Term Words, ColumnRole Role)[] LedgerRoles =
    [
        (Term.Opening, ColumnRole.Opening),
        (Term.Closing, ColumnRole.Closing),
        (Term.Adjustment, ColumnRole.Adjustment),
        (Term.Loss, ColumnRole.Loss),
        (Term.Received, ColumnRole.Received),
    ];

    private static readonly Term[] PlainSalesWords =
    [
        Term.Units,
        Term.Sold,
        Term.Takings,
        Term.Ordered,
        Term.Measure,
        Term.Filler,
        Term.Net,
        Term.Product,
        Term.Booking,
    ];

    private static readonly Term[] CalendarWords =
    [
        Term.Date,
        Term.Year,
        Term.Month,
        Term.Week,
        Term.Day,
        Term.Quarter,
    ];

    private static readonly Term[] DescriptiveWords =
    [
        Term.Product,
        Term.Site,
        Term.SingleSale,
        Term.Group,
        Term.Remark,
        Term.Total,
    ];

    /// <summary>The meaning of a header over numbers. The tests run from the most telling word to the least.</summary>
    public static ColumnRole Role(this HeaderName name)
    {
        // What a figure leaves out says nothing of what it is, unless that is a tax.
        if (
            Array.FindIndex(name.Words, word => Term.Excluding.Contains(word)) is > 0 and var end
            && !name.Mentions(Term.NotUnits)
        )
        {
            return new HeaderName(string.Join(' ', name.Words[..end])).Role();
        }

        if (name.IsOneOf(Term.Value))
        {
            return ColumnRole.Takings;
        }

        if (name.Mentions(Term.NotUnits) || IsMoneyValue(name) || IsIdentifier(name))
        {
            return ColumnRole.NotUnits;
        }

        if (LedgerRole(name) is { } role && !IsPeriodBoundary(name))
        {
            var isOutward = role == ColumnRole.Adjustment && name.Mentions(Term.Negative);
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

        if (name.Mentions(Term.StockLevel))
        {
            return ColumnRole.StockLevel;
        }

        if (name.Mentions(Term.Takings))
        {
            return SaysUnits(name) ? ColumnRole.UnitsSold : ColumnRole.Takings;
        }

        if (name.Mentions(Term.Ordered))
        {
            return ColumnRole.Ordered;
        }

        if (SaysUnits(name))
        {
            return ColumnRole.Quantity;
        }

        return name.IsCalendar() || DescriptiveWords.Any(name.Mentions) ? ColumnRole.NotUnits : ColumnRole.Unknown;
    }

    /// <summary>
    /// True for a header that only shares a word with sales, such as "Sales channel" or "Guest count".
    /// </summary>
    public static bool SaysCircumstance(this HeaderName name)
    {
        var saysHow =
            name.Words is [_, "by" or "at" or "for" or "from" or "to"] or [_, .., "order"]
            || name.Mentions(Term.Circumstance);
        return SaysUnits(name) ? name.Mentions(Term.People) && name.Role() == ColumnRole.Quantity : saysHow;
    }

    /// <summary>True for "Promo units" and "Besucheranzahl", whose other word may change what is counted.</summary>
    public static bool SaysMoreThanSales(this HeaderName name) => SaysMoreThan(name, PlainSalesWords);

    /// <summary>True for "Open sandwich" and "Chicken stock".</summary>
    public static bool SaysMoreThanStock(this HeaderName name) =>
        SaysMoreThan(name, [.. PlainSalesWords, .. LedgerRoles.Select(role => role.Words), Term.StockLevel]);

    /// <summary>True for "prod_fam" and "Grupa towarowa", but not for "Line item name".</summary>
    public static bool SaysMoreThanProduct(this HeaderName name) =>
        SaysMoreThan(name, [Term.Product, Term.Code, Term.DisplayName, Term.Filler]);

    public static bool IsProductOrSite(this HeaderName name) => name.Mentions(Term.Product) || name.Mentions(Term.Site);

    /// <summary>True for "Store", but not for "Store group" or "Storekeeper".</summary>
    public static bool IsSite(this HeaderName name) =>
        name.Mentions(Term.Site) && !name.IsGroup() && !name.Mentions(Term.People);

    /// <summary>True for a "product line", but not for a "line item".</summary>
    public static bool IsGroup(this HeaderName name) =>
        new HeaderName(string.Join(' ', name.Words).Replace("line item", "item", StringComparison.Ordinal)).Mentions(
            Term.Group
        );

    /// <summary>True for a column about who bought.</summary>
    public static bool IsCustomer(this HeaderName name) =>
        (name.Mentions(Term.Customer) && !name.IsPlainProduct() && !name.Words.Contains("model"))
        || name.Words is ["sold" or "ship" or "bill", "to", ..] or [.., "bill", "to"];

    /// <summary>True for "Customer order status" and "Customer invoice type", which say what kind a row is.</summary>
    public static bool IsKindOfDocument(this HeaderName name)
    {
        var namesDocument = name.Mentions(Term.Document) || name.Mentions(Term.Booking);
        var namesKind = name.Mentions(Term.Status) || name.Mentions(Term.Type);
        return namesDocument && namesKind;
    }

    /// <summary>True for a column about who bought, and not about the kind of that customer's document.</summary>
    public static bool IsOnlyAboutCustomer(this HeaderName name) => name.IsCustomer() && !name.IsKindOfDocument();

    /// <summary>True for "Item" and "Product description", but not for "Reference" or a bare "Description".</summary>
    public static bool IsPlainProduct(this HeaderName name) =>
        name
            .Words.Select(word => new HeaderName(word))
            .Any(word => word.Mentions(Term.Product) && !word.Mentions(Term.VagueProduct));

    public static bool IsCode(this HeaderName name)
    {
        // In ITEMID and Artikelnr the ending is no word of its own.
        var endsLikeCode = name.Folded is [_, _, _, .., 'i', 'd'] or [_, _, _, .., 'n', 'r'];
        return name.Mentions(Term.Code) || (endsLikeCode && name.IsProductOrSite());
    }

    public static bool IsCalendar(this HeaderName name) => CalendarWords.Any(name.Mentions) || name.IsOneOf(Term.Step);

    /// <summary>True if the text reads like the name of a column.</summary>
    public static bool IsKnownHeader(string text)
    {
        if (text.Length > Thresholds.Header.MaxNameLength)
        {
            return false;
        }

        var name = new HeaderName(text);
        return name.Role() != ColumnRole.Unknown || name.Mentions(Term.DisplayName);
    }

    private static bool SaysMoreThan(HeaderName name, Term[] terms) =>
        name
            .Words.TakeWhile(word => !Term.Excluding.Contains(word))
            .Any(word => !word.All(char.IsDigit) && !WordList.Explain(word, terms.Select(Lexicon.Words)));

    private static bool SaysUnits(HeaderName name) => name.Mentions(Term.Units);

    // The French "solde" is a balance.
    private static bool SaysSold(HeaderName name) => name.Mentions(Term.Sold) && !name.Words.Contains("solde");

    // A "value" is always money. An "amount" is too, unless it is an amount sold, received or the like.
    private static bool IsMoneyValue(HeaderName name)
    {
        if (!name.Mentions(Term.Value))
        {
            return false;
        }

        var saysOfWhat =
            SaysUnits(name) || SaysSold(name) || name.Mentions(Term.Takings) || LedgerRole(name) is not null;
        return !name.Words.Contains("amount") || !saysOfWhat;
    }

    // "Order number" identifies, but "number of orders" and "num orders" count. So may "No. bought".
    private static bool IsIdentifier(HeaderName name)
    {
        var isNumberOf =
            name.Words is ["number" or "no", "of", ..] or ["num", _, ..]
            || (name.Words is ["no", var what] && !IsKnownHeader(what) && !new HeaderName(what).IsCustomer());
        var isParty = name.Words is ["sold", "to"] or ["sold", "to", "party" or "pt" or "id" or "no" or "code"];
        return isParty || (name.IsCode() && !isNumberOf && !SaysUnits(name) && !SaysSold(name));
    }

    // "Year end" and "week start" are times, but "week start stock" is stock.
    private static bool IsPeriodBoundary(HeaderName name) =>
        name.Mentions(Term.Year) || (name.Mentions(Term.Week) && !name.Mentions(Term.StockLevel));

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
