namespace QcdMdp.Logs.Words;

/// <summary>The movement words of one column. What some of them mean depends on which others are there.</summary>
/// <param name="values">The column's different values.</param>
internal sealed class MovementList(List<string> values)
{
    private readonly List<Movement> _movements = values.ConvertAll(MovementWords.Of);

    public bool HasSales => Has(Movement.Sale) || Has(Movement.Invoice);

    public bool HasStockMovements => Has(Movement.Receipt) || Has(Movement.Internal);

    public bool HasMoreThanSales =>
        HasStockMovements || Has(Movement.Purchase) || Has(Movement.Return) || Has(Movement.Reversal);

    public bool IsMostlyKnown => KnownCount > _movements.Count / 2;

    public bool IsAllKnown => KnownCount == _movements.Count;

    // "Delivery" and "Cancelled" are as often a way to be served, and a status.
    private int KnownCount =>
        _movements.Count(movement => movement is not (Movement.Unknown or Movement.Cancelled or Movement.Delivery))
        + (
            HasStockMovements || Has(Movement.Purchase)
                ? _movements.Count(movement => movement == Movement.Delivery)
                : 0
        );

    public RowEffect EffectOf(string value) =>
        MovementWords.Of(value) switch
        {
            Movement.Sale or Movement.Invoice => RowEffect.Sale,
            Movement.Return => RowEffect.Return,
            Movement.Reversal => RowEffect.Reversal,
            Movement.Internal or Movement.Cancelled => RowEffect.LeftOut,

            // Beside invoices alone, a receipt may be the till's.
            Movement.Receipt when Has(Movement.Invoice) && !Has(Movement.Sale) => RowEffect.Unknown,
            Movement.Receipt => RowEffect.LeftOut,
            Movement.Purchase => EffectOfPurchase(),
            Movement.Delivery => EffectOfDelivery(),

            // Some lists give a type only to what is not a sale.
            _ => value.Length == 0 && !HasSales ? RowEffect.Sale : RowEffect.Unknown,
        };

    private bool Has(Movement movement) => _movements.Contains(movement);

    // A web shop's log has purchases and refunds, and they are its customers'. Purchases alone may be anybody's.
    private RowEffect EffectOfPurchase()
    {
        if (HasSales || HasStockMovements || Has(Movement.Delivery))
        {
            return RowEffect.LeftOut;
        }

        return Has(Movement.Return) ? RowEffect.Sale : RowEffect.Unknown;
    }

    private RowEffect EffectOfDelivery()
    {
        var hasInflows = Has(Movement.Receipt) || Has(Movement.Purchase);
        if (HasSales == hasInflows || Has(Movement.Invoice))
        {
            return RowEffect.Unknown;
        }

        return HasSales ? RowEffect.LeftOut : RowEffect.Sale;
    }
}
