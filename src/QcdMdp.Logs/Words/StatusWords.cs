namespace QcdMdp.Logs.Words;

/// <summary>The words for the state of an order, which may cancel its rows.</summary>
internal static class StatusWords
{
    /// <summary>In a header.</summary>
    public static readonly WordList Header = new(
        """
        *status statut estado estatus stato situacao situacion etat zustand stan stav tila durum állapot stare статус
        状态 狀態 ステータス 状況 상태
        """
    );

    /// <summary>In a header, shows that the status is that of something other than the sale.</summary>
    private static readonly WordList OfSomethingElse = new(
        "marital loyalty stock inventory promo employ return refund"
    );

    /// <summary>The same, unless the header goes on to name a document, as in "Tax invoice status".</summary>
    private static readonly WordList OfSomethingElseOrItsDocument = new("member customer tax product account");

    /// <summary>Heads a column that is filled, or true, where a row was cancelled.</summary>
    public static readonly WordList Cancelled = new(
        """
        cancel void voided storn annul anulad anulow avbrut avbrudt makuler kansell peruttu peruutettu zrušen iptal
        törölve anulat dibatalkan batal отмен скасов 取消 作废 キャンセル 취소
        """
    );

    /// <summary>Heads a column that is true where goods came back.</summary>
    public static readonly WordList Returned = new("=return returned =refund refunded retoure retour devolucion");

    /// <summary>Whole headers of a yes or no, where yes is no sale.</summary>
    public static readonly WordList NoSaleFlag = new(
        """
        test istest testorder istestorder testmode training istraining trainingmode deleted isdeleted gelöscht draft
        isdraft isquote isestimate isrefund isreturn isforecast isbudget
        """
    );

    /// <summary>An order that never became a sale, or is one no longer.</summary>
    private static readonly WordList NoSale = new(
        """
        fail failed declined rejected denied refused deleted trash expired abandon fraud draft quotation quote
        refunded returned reversed fehlgeschlagen abgebrochen abgelehnt gelöscht entwurf angebot erstattet retourniert
        échou échec refusé brouillon devis remboursé retourné fallido rechazad borrador presupuesto cotización
        reembolsad devuelt falhou malsucedido recusad rascunho cotação orçamento devolvid fallit rifiutat bozza
        preventivo rimborsat mislukt geweigerd =concept offerte terugbetaald nieudane odrzucon zwrócon szkic misslyck
        återbetal mislykk refundert refunderet epäonnistu hyvitetty selhal başarısız sikertelen gagal черновик
        отклон неудал возвращ 失败 草稿 已退款 已关闭 交易关闭 失敗 返金 下書き 환불 실패 =estimate
        =aborted =parked =incomplete =unsuccessful =invalid =error =timeout =timedout chargeback chargedback
        """
    );

    // These take the force out of such a word: "partially refunded", "not cancelled" and "cancellation requested".
    private static readonly WordList Partly = new(
        "partial partly teil teilweise partiel parcial parzial gedeeltelijk częściowo частично 部分 一部"
    );

    private static readonly WordList Not = new("not no non nicht não niet nie не");

    private static readonly WordList Sale = new(
        """
        complet done paid *paid ship shipped deliver fulfil process confirm approv success closed open pending hold
        posted invoic sold sale sales settled dispatch sent active final valid ok new ready order transit accepted
        abgeschlossen fertig erledigt bezahlt versand versend geliefert bearbeitung offen gebucht termin fait livré
        payé expédié cours attente hecho entregad pagad enviad procesando pendiente concluíd entregue pago feito
        consegnat pagato spedit evaso lavorazione voltooid afgerond gereed betaald verzonden geleverd zrealizowan
        zakończon wysłan opłacon slutförd levererad gennemført fullført valmis dokončen tamamlan teljesít selesai
        выполн доставл оплач заверш 完成 已发货 已付款 成功 完了 発送 완료
        """
    );

    /// <summary>True for the header of a status that is not the sale's, such as a product's or a refund's.</summary>
    public static bool IsOfSomethingElse(HeaderName name) =>
        name.Mentions(OfSomethingElse)
        || ((name.Mentions(OfSomethingElseOrItsDocument) || name.IsCustomer()) && !name.IsKindOfDocument());

    /// <summary>Left out, a sale, or unknown.</summary>
    public static RowEffect EffectOf(string status)
    {
        var words = new HeaderName(status);
        if (words.Mentions(Cancelled) || words.Mentions(NoSale))
        {
            var isNegated = words.Words is [var first, ..] && Not.Contains(first);
            return words.Mentions(Partly) || isNegated || words.Words is [_, "request" or "requested"]
                ? RowEffect.Sale
                : RowEffect.LeftOut;
        }

        return words.Mentions(Sale) ? RowEffect.Sale : RowEffect.Unknown;
    }

    /// <summary>An order stands unless its status is known to say otherwise.</summary>
    public static RowEffect EffectOrSale(string status) =>
        EffectOf(status) == RowEffect.LeftOut ? RowEffect.LeftOut : RowEffect.Sale;
}
