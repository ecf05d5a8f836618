namespace QcdMdp.Logs.Words;

/// <summary>What a word for a stock movement says.</summary>
internal enum Movement
{
    Unknown,
    Sale,

    /// <summary>A sale, named by its document.</summary>
    Invoice,
    Return,
    Reversal,

    /// <summary>The row itself does not stand.</summary>
    Cancelled,

    /// <summary>Goods that came in.</summary>
    Receipt,

    /// <summary>A transfer, a count, scrap or anything else that is neither bought nor sold.</summary>
    Internal,

    /// <summary>Ours beside sales, and a customer's otherwise.</summary>
    Purchase,

    /// <summary>To us beside sales, and to a customer beside receipts.</summary>
    Delivery,
}

/// <summary>The words for the type of a stock movement, and for the places that goods move between.</summary>
internal static class MovementWords
{
    /// <summary>
    /// The first that a value mentions wins, so "sales return" is a return and "transfer out" no sale.
    /// </summary>
    private static readonly (Term Words, Movement Movement)[] Meanings =
    [
        (Term.InternalMove, Movement.Internal),
        (Term.ReversalMove, Movement.Reversal),
        (Term.ReturnMove, Movement.Return),
        (Term.SaleMove, Movement.Sale),
        (Term.PurchaseMove, Movement.Purchase),
        (Term.ReceiptMove, Movement.Receipt),
        (Term.DeliveryMove, Movement.Delivery),
        (Term.InvoiceMove, Movement.Invoice),
    ];

    public static Movement Of(string value)
    {
        var words = new HeaderName(value);
        if (words.IsOneOf(Term.Outward) || words.IsOneOf(Term.Inward))
        {
            return words.IsOneOf(Term.Outward) ? Movement.Sale : Movement.Receipt;
        }

        var movement = Meanings.FirstOrDefault(meaning => words.Mentions(meaning.Words)).Movement;
        return movement switch
        {
            Movement.Reversal when words.Mentions(Term.NoSaleStatus) => Movement.Cancelled,
            not Movement.Reversal when StatusWords.EffectOf(value) == RowEffect.LeftOut => Movement.Cancelled,
            Movement.Return
            or Movement.Reversal
            or Movement.Sale
            or Movement.Invoice when words.Mentions(Term.SupplierSide) => Movement.Internal,
            Movement.Reversal when words.Mentions(Term.ReceiptMove) => Movement.Internal,
            Movement.Delivery when words.Mentions(Term.SupplierSide) => Movement.Receipt,
            Movement.Delivery or Movement.Purchase when words.Mentions(Term.CustomerPlace) => Movement.Sale,
            _ => movement,
        };
    }

    /// <summary>True for a location such as Partners/Customers, in any of the languages.</summary>
    public static bool IsCustomerLocation(string location) =>
        location.Split('/').Any(part => Term.CustomerPlace.Contains(UnicodeText.Fold(part)));

    /// <summary>True for a warehouse, a supplier or another place that is known not to be a customer.</summary>
    public static bool IsOtherLocation(string location) =>
        !IsCustomerLocation(location) && new HeaderName(location).Mentions(Term.OtherPlace);
}
