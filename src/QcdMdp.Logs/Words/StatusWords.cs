namespace QcdMdp.Logs.Words;

/// <summary>The words for the state of an order, which may cancel its rows.</summary>
internal static class StatusWords
{
    /// <summary>True for the header of a status that is not the sale's, such as a product's or a refund's.</summary>
    public static bool IsOfSomethingElse(HeaderName name) =>
        name.Mentions(Term.OtherStatus)
        || ((name.Mentions(Term.OtherParty) || name.IsCustomer()) && !name.IsKindOfDocument());

    /// <summary>Left out, a sale, or unknown.</summary>
    public static RowEffect EffectOf(string status)
    {
        var words = new HeaderName(status);
        if (words.Mentions(Term.Cancelled) || words.Mentions(Term.NoSaleStatus))
        {
            var isNegated = words.Words is [var first, ..] && Term.Not.Contains(first);
            return words.Mentions(Term.Partly) || isNegated || words.Words is [_, "request" or "requested"]
                ? RowEffect.Sale
                : RowEffect.LeftOut;
        }

        return words.Mentions(Term.SaleStatus) ? RowEffect.Sale : RowEffect.Unknown;
    }

    /// <summary>An order stands unless its status is known to say otherwise.</summary>
    public static RowEffect EffectOrSale(string status) =>
        EffectOf(status) == RowEffect.LeftOut ? RowEffect.LeftOut : RowEffect.Sale;
}
