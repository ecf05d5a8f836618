namespace QcdMdp.Logs.Words;

/// <summary>
/// What exports call the columns that say which item and when, in English and the larger European and Asian languages.
/// <see cref="WordList"/> explains the marks.
/// </summary>
internal static class Vocabulary
{
    /// <summary>What was sold.</summary>
    public static readonly WordList Product = new(
        """
        key *item *sku product produkt produit produto prodotto prod article artikel articulo articolo artigo artnr
        part parts partno partnumber partid material matnr stockcode barcode upc ean gtin asin plu ndc drug medicine
        medicament commodity goods series uniqueid ref referenc designation bezeichnung description descripcion
        descricao omschrijving libelle towar vare vara tuote ürün zboží barang товар артикул номенклатура продукт 商品
        产品 品名 品番 상품 품목 artículo artykuł termék produs produk výrobek položka sảnphẩm προϊόν 物料 品目 货号
        descrizione nimike
        """
    );

    /// <summary>The words among those that as often head a document's number or a remark.</summary>
    public static readonly WordList VagueProduct = new(
        "ref referenc designation bezeichnung description descripcion descricao descrizione omschrijving libelle"
    );

    /// <summary>Which of a product's forms was sold.</summary>
    public static readonly WordList Variant = new(
        "variant variation variación variazione pricepoint ausführung déclinaison"
    );

    /// <summary>Where it was sold or kept.</summary>
    public static readonly WordList Site = new(
        """
        site siteid sitecode sitename store shop shopid branch outlet warehouse whse facility location =plant werk
        depot clinic hospital pharmacy filiale standort lager lagerort markt magasin boutique entrepot tienda sucursal
        almacen bodega loja filial negozio magazzino winkel vestiging sklep butik centerid магазин склад 门店 店舗
        仓库 매장
        """
    );

    /// <summary>Marks an identifier, as in "product code".</summary>
    public static readonly WordList Code = new(
        """
        id key *code no nr nbr num number nummer numero *sku cod codigo codice kod upc ean gtin asin plu ref код
        артикул 编码 コード
        """
    );

    /// <summary>Marks a name for people, as in "product name".</summary>
    public static readonly WordList DisplayName = new(
        """
        *name nom nombre nome naam nazwa title desc description bezeichnung designation libelle наименование 名
        """
    );

    /// <summary>What many items or sites have in common, and so cannot name one.</summary>
    public static readonly WordList Group = new(
        """
        categor kategor *type group gruppe groupe grupo class family famil line brand dept department segment size
        color colour region district city country gruppo varegr
        """
    );

    /// <summary>What belongs to a single sale: its document, customer or payment.</summary>
    public static readonly WordList SingleSale = new(
        """
        invoice receiptno receiptid receiptnumber transaction transid txn ticket orderid orderno ordernumber ordernum
        basket bill billno customer member client kunde rechnung beleg bon factur fatura payment cashier orderitemid
        lineitemid lineid lineno linenumber bestellnummer bestellnr auftragsnummer auftragsnr klant klient buyer
        fattura faktur 订单号 注文番号 伝票
        """
    );

    /// <summary>An order or another document. Over values that do not come back, it is the document's number.</summary>
    public static readonly WordList Document = new(
        """
        order receipt document doc ref referenc voucher slip auftrag bestellung lieferschein commande pedido albaran
        ordine bestelling zamówienie заказ документ чек 订单 单号 注文
        """
    );

    /// <summary>Other records of a sale, beside those of <see cref="Document"/>.</summary>
    public static readonly WordList Booking = new(
        "invoice transaction trans txn delivery shipment rechnung beleg lieferung factur fatura fattura faktur"
    );

    /// <summary>Who bought. The cells of such a column are never shown, and are no item.</summary>
    public static readonly WordList Customer = new(
        """
        customer client cliente buyer member patient payer recipient contact firstname lastname surname fullname
        billingname shippingname shipname email mail =phone phonenumber telephone telefon address street zip postcode
        postal kunde käufer empfänger vorname nachname auftraggeber adresse prénom acheteur apellido comprador
        direccion endereco cognome indirizzo klant klient клиент покупател 客户 顧客 고객
        """
    );

    public static readonly WordList Supplier = new(
        "supplier vendor lieferant kreditor fournisseur proveedor fornecedor fornitore leverancier dostawca поставщик"
    );

    public static readonly WordList PurchaseOrder = new(
        "po purchaseorder purchasingdoc goodsreceipt grn einkaufsbeleg wareneingang ordendecompra inkooporder"
    );

    public static readonly WordList Payment = new("payment pay tender zahlung paiement pago pagamento betaling");

    /// <summary>Circumstances of a row, which are neither its item nor its quantity.</summary>
    public static readonly WordList Remark = new(
        """
        status note notes comment remark bemerkung currency uom cash card weekday dayofweek dow holiday promo weather
        season supplier vendor staff employee user salesperson gender batch lot reason flag
        """
    );

    public static readonly WordList Date = new(
        """
        *date *datum fecha data dato day dia jour tag giorno ds dt tarih tanggal *time zeit period periodo дата 日期
        日付 날짜 일자 päivä pvm dátum ngày ημερομηνία 日時 时间
        """
    );

    /// <summary>Marks a date that is not the day of the sale.</summary>
    public static readonly WordList SecondaryDate = new(
        """
        expir ship shipdate shipped shipping due birth deliver updated modified export launch manufactur verfall
        liefer paid fulfil cancel refund return closed release payment entry versand zahlung fällig livraison
        expédition échéance entrega envio vencimiento consegna scadenza
        """
    );

    /// <summary>Marks the day on which it was charged, which is the next best.</summary>
    public static readonly WordList InvoiceDate = new("invoic billing bill rechnung faktur factur fattura fatura");

    /// <summary>Marks the day of the sale among several dates.</summary>
    public static readonly WordList PrimaryDate = new(
        """
        order sale sales sold purchase transaction trans txn posting business bestell verkauf buchung auftrag commande
        vente pedido venta venda ordine vendita
        """
    );

    public static readonly WordList Year = new("year yr yyyy jahr annee an ano anio anno jaar rok år fy год 年");
    public static readonly WordList Month = new("month mon mo mth mm monat mois mes mese maand miesiąc месяц 月");
    public static readonly WordList Week = new("*week wk kw cw woche semaine semana settimana неделя 周 週");
    public static readonly WordList Day = new("day dd dayofmonth tag jour dia giorno dag день 日");
    public static readonly WordList Quarter = new("quarter qtr quartal trimestre");

    /// <summary>A running number, which is never read as a date however large it is.</summary>
    public static readonly WordList Step = new("step t tick seq");

    /// <summary>What stands before the number in headers such as W0, d_1 and Period 3.</summary>
    public static readonly WordList PeriodPrefix = new(
        """
        w wk week kw cw woche semaine semana s d day tag jour dia m month monat mois mes p per period periode periodo
        q t x v
        """
    );

    /// <summary>Columns that stand beside the items of a wide table.</summary>
    public static readonly WordList NotAnItem = new(
        """
        id index unnamed row no nr all total totals sum summe gesamt average avg mean min max year month week day
        weekday dayofweek hour quarter holiday weekend promo promotion temperature temp rain wind clouds sunshine
        price revenue
        """
    );

    /// <summary>Whole labels of totals and subtotals, among them those of Excel's pivot tables.</summary>
    public static readonly WordList Total = new(
        """
        total totals totale totaal totaux subtotal grandtotal sum summe gesamt gesamtsumme suma somme totalgeneral
        итого 合计 合計 subtotals overalltotal gesamtergebnis ergebnis teilergebnis zwischensumme endsumme insgesamt
        soustotal totalgénéral totalgeral totalecomplessivo totalegenerale subtotale eindtotaal subtotaal totalt
        delsumma hovedtotal totalsum ialt yhteensä kaikkiyhteensä razem ogółem sumakońcowa celkem celkovýsoučet
        összesen végösszeg toplam geneltoplam aratoplam общийитог итог всего 总计 總計 小计 汇总 総計 小計 集計 합계
        총합계 소계 totalsumma summa allitems allproducts allstores alleartikel allefilialen daytotal dailytotal weektotal
        weeklytotal monthtotal monthlytotal storetotal ordertotal tagessumme wochensumme monatssumme
        """
    );
}
