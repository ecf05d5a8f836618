namespace QcdMdp.Logs.Words;

/// <summary>The headers of the columns that change what a period's sales mean.</summary>
internal static class FlagWords
{
    // Each of these is a whole header.
    public static readonly WordList InStock = new(
        """
        instock isinstock available isavailable availability onshelf auflager vorrätig verfügbar lieferbar enstock
        disponible disponivel disponibile emestoque opvoorraad вналичии 有货 在庫あり
        """
    );

    public static readonly WordList OutOfStock = new(
        """
        outofstock isoutofstock oos stockout isstockout soldout issoldout ausverkauft rupture rupturedestock agotado
        esgotado esaurito uitverkocht 缺货 欠品
        """
    );

    public static readonly WordList DaysOutOfStock = new(
        """
        daysoutofstock daysstockedout daysofstockout daysstockout daysoos stockoutdays stockedoutdays outofstockdays
        oosdays joursderupture joursderupturedestock joursrupture diassinstock diasdesabastecimiento diasderuptura
        """
    );

    public static readonly WordList Closed = new(
        "closed isclosed shopclosed storeclosed geschlossen fermé cerrado fechado chiuso gesloten"
    );

    public static readonly WordList Open = new("open isopen shopopen storeopen geöffnet ouvert abierto aberto aperto");
}
