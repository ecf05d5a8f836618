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
    private static readonly WordList NotSent = new("rfq toapprove approval review requisition anfrage");
    private static readonly WordList Open = new(
        "open part partial partly not to await pending ordered transit late overdue backorder offen teil "
            + "nicht partiel parcial"
    );
    private static readonly WordList Closed = new(
        "closed complet done received arrived delivered fulfilled abgeschlossen erledigt geliefert clôturé "
            + "reçu cerrad recibid"
    );
    private static readonly WordList OfMoney = new("payment paid invoic bill billed billing zahlung rechnung factur");

    public static PurchaseStatus Read(string cell)
    {
        var words = new HeaderName(cell);
        if (StatusWords.EffectOf(cell) == RowEffect.LeftOut || words.Mentions(NotSent))
        {
            return PurchaseStatus.Void;
        }

        if (words.Mentions(OfMoney))
        {
            return PurchaseStatus.Unknown;
        }

        if (words.Mentions(Open))
        {
            return PurchaseStatus.Open;
        }

        return words.Mentions(Closed) ? PurchaseStatus.Closed : PurchaseStatus.Unknown;
    }
}
