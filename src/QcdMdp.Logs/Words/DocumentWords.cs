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
    private static readonly WordList Offers = new(
        """
        =quote =quotes quotation =estimate =estimates proforma =offer angebot voranschlag devis =offre presupuesto
        cotización cotação orçamento preventivo =offerta offerte =offert =oferta tilbud tarjous nabídka ajánlat teklif
        penawaran коммерческоепредложение 报价 見積 견적 =quo =nosale
        """
    );

    /// <summary>ACCPAY is Xero's code for a supplier's bill, and in_invoice is Odoo's.</summary>
    private static readonly WordList Purchases = new(
        """
        purchaseorder vendorbill supplierbill vendorcredit suppliercredit billcredit expense accpay =ininvoice
        =inrefund dépense gasto gastos despesa
        """
    );

    // These two lists hold whole values.
    private static readonly WordList Bills = new("bill bills");
    private static readonly WordList Sales = new("accrec cashsale kassenbon quittung");

    private static readonly WordList BeforeInvoice = new(
        """
        =order =orders salesorder deliverynote packingslip auftrag bestellung lieferschein commande bondelivraison
        pedido albarán remisión encomenda ordine ddt bestelling verkooporder pakbon zamówienie objednávka ordre заказ
        订单 受注 注文 주문
        """
    );

    // These three lists hold the letters before a document's number.
    private static readonly WordList SalePrefixes = new("inv si so re rg fa fac pos");
    private static readonly WordList CreditPrefixes = new("cn cm gs rinv ret rtn");
    private static readonly WordList NoSalePrefixes = new("qu quo qt quote est an ang dev po bill");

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
            _ when words.Mentions(Offers) => DocumentKind.Offer,
            _ when words.Mentions(Purchases) => DocumentKind.Purchase,
            _ when words.IsOneOf(Bills) => DocumentKind.Bill,
            _ when movement is not (Movement.Unknown or Movement.Sale or Movement.Invoice or Movement.Delivery) =>
                DocumentKind.Unknown,
            _ when words.Mentions(BeforeInvoice) => DocumentKind.BeforeInvoice,
            _ when movement is Movement.Sale or Movement.Invoice || words.IsOneOf(Sales) => DocumentKind.Sale,
            _ => DocumentKind.Unknown,
        };
    }

    private static RowEffect EffectOfPrefix(string prefix) =>
        prefix switch
        {
            _ when SalePrefixes.Contains(prefix) => RowEffect.Sale,
            _ when CreditPrefixes.Contains(prefix) => RowEffect.Return,
            _ when NoSalePrefixes.Contains(prefix) => RowEffect.LeftOut,
            _ => RowEffect.Unknown,
        };
}
