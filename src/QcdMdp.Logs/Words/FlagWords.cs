namespace QcdMdp.Logs.Words;

/// <summary>Cells that say yes or no, and the headers of those that change what a period's sales mean.</summary>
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

    public static readonly WordList Closed = new(
        "closed isclosed shopclosed storeclosed geschlossen fermé cerrado fechado chiuso gesloten"
    );

    public static readonly WordList Open = new("open isopen shopopen storeopen geöffnet ouvert abierto aberto aperto");

    private static readonly Dictionary<string, bool>.AlternateLookup<ReadOnlySpan<char>> Answers = ListAnswers(
        yes: "1 1.0 true t yes y x wahr ja j vrai oui verdadero sí si sim verdadeiro vero waar tak да истина 是 はい",
        no: "0 0.0 false f no n falsch nein faux non falso não nao onwaar nee nie нет ложь 否 いいえ"
    );

    /// <summary>Null for a blank, and for anything else that is neither yes nor no.</summary>
    public static bool? Read(ReadOnlySpan<char> cell) => Answers.TryGetValue(cell, out var answer) ? answer : null;

    private static Dictionary<string, bool>.AlternateLookup<ReadOnlySpan<char>> ListAnswers(string yes, string no)
    {
        var yesWords = yes.Split(' ');
        return yesWords
            .Concat(no.Split(' '))
            .ToDictionary(word => word, word => yesWords.Contains(word), StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();
    }
}
