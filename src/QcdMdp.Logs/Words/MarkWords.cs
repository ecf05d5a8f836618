namespace QcdMdp.Logs.Words;

/// <summary>The headers of columns that are filled, or say no, only in rows that may not stand.</summary>
internal static class MarkWords
{
    /// <summary>Other ways to undo a row, beside <see cref="StatusWords.Cancelled"/>.</summary>
    public static readonly WordList Removed = new(
        """
        deleted deletion rejected rejection gelöscht löschkennz löschvormerk absage supprimé suppression =refus =rejet
        eliminado eliminación rechazo excluído exclusão eliminato rifiuto verwijderd usunięt удален 删除 削除
        """
    );

    /// <summary>Shows that the column says why a row was undone, or by whom, or just that it was.</summary>
    public static readonly WordList Detail = new(
        """
        reason by indicator ind flag code user grund kennzeichen kz von durch motif raison par motivo causa por reden
        door powód причина 原因 理由
        """
    );

    /// <summary>What is written for no reason, beside a blank and a no.</summary>
    public static readonly WordList Nothing = new("none null nil keine kein keiner aucun ninguno nenhum nessuno geen");

    /// <summary>Whole headers of a yes or no, where no may be a sale that did not happen.</summary>
    public static readonly WordList Confirmation = new(
        """
        valid isvalid success issuccess successful issuccessful succeeded posted isposted confirmed isconfirmed
        approved isapproved completed iscompleted gültig erfolgreich gebucht valide validé válido exitoso
        contabilizado confirmado проведен
        """
    );

    /// <summary>Whole headers of a yes or no, without any "is" or "flag", where yes may be no sale.</summary>
    public static readonly WordList OtherKindOfRow = new(
        """
        return returned refund refunded creditnote creditmemo reversal reversed transfer internal failed error waste
        wasted scrap scrapped adjustment gutschrift umlagerung fehlgeschlagen
        """
    );
}
