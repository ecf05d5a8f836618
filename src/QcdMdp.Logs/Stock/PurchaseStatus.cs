using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>What the status of a purchase line says of its goods.</summary>
internal enum PurchaseStatus
{
    /// <summary>Nothing, as "Paid" does. Its dates and quantities decide.</summary>
    Unknown,
    Open,
    Closed,

    /// <summary>It was cancelled, or never sent.</summary>
    Void,
}

/// <summary>The words of such a status.</summary>
internal static class PurchaseStatusWords
{
    public static PurchaseStatus Read(string cell)
    {
        var words = new HeaderName(cell);
        if (StatusWords.EffectOf(cell) == RowEffect.LeftOut || words.Mentions(Term.NotSent))
        {
            return PurchaseStatus.Void;
        }

        if (words.Mentions(Term.PaymentStatus))
        {
            return PurchaseStatus.Unknown;
        }

        if (words.Mentions(Term.OpenPurchase))
        {
            return PurchaseStatus.Open;
        }

        return words.Mentions(Term.ClosedPurchase) ? PurchaseStatus.Closed : PurchaseStatus.Unknown;
    }
}
