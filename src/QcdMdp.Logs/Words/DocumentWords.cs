namespace QcdMdp.Logs.Words;

/// <summary>The kind of document that a row of an accounts or order system belongs to.</summary>
internal enum DocumentKind
{
    Unknown,

    /// <summary>An invoice or a till's sale.</summary>
    Sale,

    /// <summary>An order or a delivery note: a sale, unless its invoice is listed too.</summary>
    BeforeInvoice,

    /// <summary>A quote, an estimate, a pro forma invoice, or a till's "no sale".</summary>
    Offer,

    /// <summary>A supplier's document, or an expense.</summary>
    Purchase,

    /// <summary>A supplier's beside invoices, and perhaps a customer's otherwise.</summary>
    Bill,
}

/// <summary>The words for kinds of document.</summary>
internal static class DocumentWords
{
    /// <summary>What a row does whose document has a number such as INV-17 or PO0018.</summary>
    public static RowEffect EffectOfNumber(string number) =>
        HeaderName.SplitWords(number) switch
        {
            [var prefix, [>= '0' and <= '9', ..], ..] => EffectOfPrefix(prefix),
            _ => RowEffect.Unknown,
        };

    public static DocumentKind Of(string value)
    {
        var words = new HeaderName(value);
        var movement = MovementWords.Of(value);
        return words switch
        {
            _ when words.Mentions(Term.Offer) => DocumentKind.Offer,
            _ when words.Mentions(Term.PurchaseDocument) => DocumentKind.Purchase,
            _ when words.IsOneOf(Term.Bill) => DocumentKind.Bill,
            _ when movement is not (Movement.Unknown or Movement.Sale or Movement.Invoice or Movement.Delivery) =>
                DocumentKind.Unknown,
            _ when words.Mentions(Term.BeforeInvoice) => DocumentKind.BeforeInvoice,
            _ when movement is Movement.Sale or Movement.Invoice || words.IsOneOf(Term.SaleDocument) =>
                DocumentKind.Sale,
            _ => DocumentKind.Unknown,
        };
    }

    private static RowEffect EffectOfPrefix(string prefix) =>
        prefix switch
        {
            _ when Term.SalePrefix.Contains(prefix) => RowEffect.Sale,
            _ when Term.CreditPrefix.Contains(prefix) => RowEffect.Return,
            _ when Term.NoSalePrefix.Contains(prefix) => RowEffect.LeftOut,
            _ => RowEffect.Unknown,
        };
}
