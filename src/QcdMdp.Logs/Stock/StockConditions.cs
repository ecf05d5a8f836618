using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>
/// The columns of a stock list that say how far its figures count: what is promised, late, old, ended or boxed.
/// </summary>
internal sealed class StockConditions
{
    private static readonly WordList Promised = new(
        "committed reserved allocated reserviert réservé reservad comprometid impegnat gereserveerd"
    );
    private static readonly WordList AlreadyNet = new(
        "available free unrestricted verfügbar disponible disponibil disponível beschikbaar"
    );
    private static readonly WordList Money = new("value cost price amount *wert valeur valor");
    private static readonly WordList Expiry = new(
        "expir =exp bestbefore useby mhd bbd verfall ablauf haltbar péremption dlc dluo caducidad vencim validade "
            + "scadenza tht"
    );
    private static readonly WordList Arrival = new(
        "due eta expect arriv deliver promis liefer livraison prévu entrega previst consegna lever"
    );
    private static readonly WordList Past = new("last previous letzte dernière última ultimo laatste");
    private static readonly WordList Live = new(
        "active isactive enabled purchasable canbepurchased aktiv actif activo ativo attivo actief"
    );
    private static readonly WordList Ended = new(
        """
        discontinu inactive archived obsolete delisted retired disabled endoflife eol phaseout phasedout donotreorder
        donotorder noreorder inaktiv auslauf ausgelistet archiviert inactif archivé arrêté descatalogad descontinuad
        inactivo inativo inattivo inactief vervallen
        """
    );

    /// <param name="unused">The columns that have no other use.</param>
    /// <param name="onHand">That of the stock.</param>
    /// <param name="hasOrders">True if there is a total of the units on order.</param>
    /// <param name="hasRuler">True if dates can be placed against the log.</param>
    public StockConditions(List<Column> unused, Column onHand, bool hasOrders, bool hasRuler)
    {
        var dates = unused.FindAll(column => hasRuler && column.IsDate && !column.Name.Mentions(Past));
        Expires = dates.Find(column => column.Name.Mentions(Expiry));
        DueDate = hasOrders ? dates.Find(column => column != Expires && column.Name.Mentions(Arrival)) : null;
        Committed = onHand.Name.Mentions(AlreadyNet)
            ? null
            : unused.Find(column => column.IsNumeric && column.Name.Mentions(Promised) && !column.Name.Mentions(Money));
        Unit = unused.Find(column => column.IsText && UnitWords.IsHeader(column.Name));
        Lives = unused.FindAll(column =>
            column.IsFlag
                ? column.Name.IsOneOf(Live) || column.Name.Mentions(Ended)
                : column.IsText && column.Name.Mentions(StatusWords.Header)
        );
    }

    /// <summary>Null also where the stock is already net of it.</summary>
    public Column? Committed { get; }

    public Column? Expires { get; }

    /// <summary>When the units on order come.</summary>
    public Column? DueDate { get; }

    public Column? Unit { get; }

    /// <summary>Those that say whether an item is still ordered.</summary>
    public List<Column> Lives { get; }

    public IEnumerable<Column> Dates => new[] { Expires, DueDate }.OfType<Column>();

    public IEnumerable<Column> All => new[] { Committed, Unit }.OfType<Column>().Concat(Dates).Concat(Lives);

    public bool HasEnded(string[] row) =>
        Lives.Exists(column =>
            column.IsFlag
                ? YesOrNo.Read(column.CellOf(row)) == column.Name.Mentions(Ended)
                : new HeaderName(column.CellOf(row)).Mentions(Ended)
        );
}
