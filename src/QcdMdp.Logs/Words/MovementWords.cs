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
    /// <summary>Heads a column that can only be the type of a movement.</summary>
    public static readonly WordList Header = new(
        """
        movement move mvt mvmt bwa bwart direction inout bewegung buchungsart richtung mouvement sens movimiento
        movimento causale mutatie ruch ruchu pohyb hareket движени 移动类型 出入库 移動タイプ 入出庫 입출고
        """
    );

    /// <summary>Heads a column that may be.</summary>
    public static readonly WordList TypeHeader = new(
        """
        *type typ art kind action event operation activity reason vorgang *belegart grund motif nature tipo motivo
        concepto operacion operacao soort rodzaj тип вид операци 类型 区分 種別 구분
        """
    );

    /// <summary>Whole headers that say "type" and do not say of what.</summary>
    public static readonly WordList PlainTypeHeader = new(
        """
        type typ tipo art soort trans txn transtype trantype txntype transactiontype doctype documenttype belegart
        vorgang
        """
    );

    public static readonly WordList FromHeader = new(
        "from source origin src von quell de depuis desde origen origem da van bron z откуда 从 源 移動元"
    );

    public static readonly WordList ToHeader = new(
        "to destin dest target nach ziel vers a hasta para naar bestemming do куда 至 目的 移動先"
    );

    /// <summary>A whole part of a location's path, as in Partners/Customers.</summary>
    private static readonly WordList Customers = new(
        """
        customer customers kunde kunden client clients cliente clientes clienti klant klanten klienci kunder asiakkaat
        zákazníci müşteriler vevők pelanggan kháchhàng клиенты покупатели заказчики 客户 客戶 顧客 고객 العملاء
        """
    );

    private static readonly WordList OtherPlaces = new(
        """
        wh stock warehouse vendor supplier scrap inventory virtual partner lager lieferant fournisseur entrepot
        existencias almacen proveedor estoque fornecedor magazzino fornitor voorraad leverancier склад 库存 在庫
        """
    );

    private static readonly WordList Suppliers = new(
        """
        vendor supplier purchas lieferant einkauf fournisseur achat proveedor compra fornecedor fornitor acquist
        leverancier inkoop dostawc поставщик 供应商 采购 仕入
        """
    );

    // These are parts of many other phrases, such as "take out" and "in store", so they count only on their own.
    private static readonly WordList Outward = new("out stockout goodsout outgoing iss aus raus uit gi wa wz 出");
    private static readonly WordList Inward = new("in stockin goodsin incoming rec rcv rcpt ein rein gr grn we pz 入");

    /// <summary>
    /// The first that a value mentions wins, so "sales return" is a return and "transfer out" no sale.
    /// </summary>
    private static readonly (WordList Words, Movement Movement)[] Meanings =
    [
        (
            new(
                """
                transfer trf xfer adjust adjmt adj count stocktake recount reconcil inventory opening initial
                scrap waste wastage damage expired spoil shrink loss lost theft writeoff writtenoff disposal
                production output assembly relocat
                internal umlager umbuch inventur korrektur schwund ausschuss schrott bruch verderb anfangsbestand
                produktion ajust inventaire rebut casse perte traslado traspaso merma desecho inventario perda
                trasferiment rettific scarto overboek verplaats correctie afval derving przesunięcie inwentaryzacja
                likwidacja перемещ списан инвентар 调拨 盘点 报废 调整 移動 廃棄 棚卸
                """
            ),
            Movement.Internal
        ),
        (new("reversal reverse storno estorno сторно 冲销"), Movement.Reversal),
        (
            new(
                """
                return refund creditnote creditmemo retour rückgabe gutschrift erstattung rembours avoir devoluc
                reembolso reso resi rimborso zwrot возврат 退货 退款 返品 반품
                """
            ),
            Movement.Return
        ),
        (
            new(
                """
                sale sales sold sell issue shipment shipped dispatch despatch consum usage used dispens outbound outward
                outflow withdraw verkauf abgang ausgang ausgabe verbrauch entnahme vente sortie expédition consomm
                venta salida venda saída vendita uscita scarico verkoop uitgifte uitgaand verbruik sprzedaż wydanie
                rozchód prodej výdej försäljning uttag salg myynti satış çıkış penjualan keluar продаж расход
                реализац отгруз 销售 出库 販売 売上 出庫 出荷 판매 출고
                """
            ),
            Movement.Sale
        ),
        (
            new("purchas buy bought einkauf kauf achat compra acquist inkoop zakup nákup закуп покупк 采购"),
            Movement.Purchase
        ),
        (
            new(
                """
                receipt receiv restock replenish inbound inward inflow arrival zugang eingang réception entrée
                approvision entrada recepción ingreso recebiment carico entrata ontvangst inkomend przyjęcie przychód
                příjem inleverans giriş masuk приход поступ 入库 入庫 入荷 仕入 입고
                """
            ),
            Movement.Receipt
        ),
        (new("deliver lieferung livraison entrega consegna levering dostawa"), Movement.Delivery),
        (new("invoice inv rechnung factur fattura fatura faktur"), Movement.Invoice),
    ];

    public static Movement Of(string value)
    {
        var words = new HeaderName(value);
        if (words.IsOneOf(Outward) || words.IsOneOf(Inward))
        {
            return words.IsOneOf(Outward) ? Movement.Sale : Movement.Receipt;
        }

        var movement = Meanings.FirstOrDefault(meaning => words.Mentions(meaning.Words)).Movement;
        return movement switch
        {
            not Movement.Reversal when StatusWords.EffectOf(value) == RowEffect.LeftOut => Movement.Cancelled,
            Movement.Return or Movement.Reversal or Movement.Sale or Movement.Invoice when words.Mentions(Suppliers) =>
                Movement.Internal,
            Movement.Reversal when IsOfInwardMovement(words) => Movement.Internal,
            Movement.Delivery when words.Mentions(Suppliers) => Movement.Receipt,
            Movement.Delivery or Movement.Purchase when words.Mentions(Customers) => Movement.Sale,
            _ => movement,
        };
    }

    /// <summary>True for a location such as Partners/Customers, in any of the languages.</summary>
    public static bool IsCustomerLocation(string location) =>
        location.Split('/').Any(part => Customers.Contains(UnicodeText.Fold(part)));

    /// <summary>True for a warehouse, a supplier or another place that is known not to be a customer.</summary>
    public static bool IsOtherLocation(string location) =>
        !IsCustomerLocation(location) && new HeaderName(location).Mentions(OtherPlaces);

    // Such as "goods receipt reversal".
    private static bool IsOfInwardMovement(HeaderName words) =>
        Meanings.Any(meaning => meaning.Movement == Movement.Receipt && words.Mentions(meaning.Words));
}
