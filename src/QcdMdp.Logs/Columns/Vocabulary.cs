namespace QcdMdp.Logs.Columns;

/// <summary>What exports call their columns, in English and the larger European and Asian languages.</summary>
internal static class Vocabulary
{
    public static readonly Terms Product = new(
        """
        key *item *sku product produkt produit produto prodotto prod article artikel articulo articolo artigo artnr part parts partno partnumber
        partid material matnr stockcode barcode upc ean gtin asin plu ndc drug medicine medicament commodity goods series uniqueid ref
        referenc designation bezeichnung description descripcion descricao omschrijving libelle towar vare vara tuote ürün zboží barang
        товар артикул номенклатура продукт 商品 产品 品名 品番 상품 품목
        """
    );

    public static readonly Terms Site = new(
        """
        site siteid sitecode sitename store shop shopid branch outlet warehouse whse facility location =plant werk depot clinic hospital pharmacy
        filiale standort lager lagerort markt magasin boutique entrepot tienda sucursal almacen bodega loja filial negozio magazzino winkel
        vestiging sklep butik centerid магазин склад 门店 店舗 仓库 매장
        """
    );

    public static readonly Terms Code = new(
        """
        id key *code no nr nbr num number nummer numero *sku cod codigo codice kod upc ean gtin asin plu ref код артикул 编码 コード
        """
    );

    public static readonly Terms Label = new(
        """
        *name nom nombre nome naam nazwa title desc description bezeichnung designation libelle наименование 名
        """
    );

    public static readonly Terms Group = new(
        """
        categor kategor *type group gruppe groupe grupo class family famil line brand dept department segment size color colour region district
        city country
        """
    );

    public static readonly Terms Sale = new(
        """
        invoice receiptno receiptid receiptnumber transaction transid txn ticket orderid orderno ordernumber ordernum basket bill billno customer
        member client kunde rechnung beleg bon factur fatura payment cashier
        """
    );

    public static readonly Terms Remark = new(
        """
        status note notes comment remark bemerkung currency uom cash card weekday dayofweek dow holiday promo weather season
        supplier vendor staff employee user salesperson gender batch lot reason flag
        """
    );

    public static readonly Terms Date = new(
        """
        *date *datum fecha data dato day dia jour tag giorno ds dt tarih tanggal *time zeit period periodo дата 日期 日付 날짜 일자
        """
    );

    public static readonly Terms SideDate = new(
        """
        expir ship shipdate shipped shipping due birth deliver updated modified export launch manufactur verfall liefer
        """
    );

    public static readonly Terms Year = new("year yr yyyy jahr annee an ano anio anno jaar rok år fy год 年");
    public static readonly Terms Month = new("month mon mo mth mm monat mois mes mese maand miesiąc месяц 月");
    public static readonly Terms Week = new("*week wk kw cw woche semaine semana settimana неделя 周 週");
    public static readonly Terms Day = new("day dd dayofmonth tag jour dia giorno dag день 日");
    public static readonly Terms Quarter = new("quarter qtr quartal trimestre");
    public static readonly Terms Step = new("step t tick seq");

    /// <summary>What stands before the number in headers such as W0, d_1 and Period 3.</summary>
    public static readonly Terms PeriodPrefix = new(
        """
        w wk week kw cw woche semaine semana s d day tag jour dia m month monat mois mes p per period periode periodo q t x v
        """
    );

    /// <summary>Columns that stand beside the items of a wide table.</summary>
    public static readonly Terms NotAnItem = new(
        """
        id index unnamed row no nr all total totals sum summe gesamt average avg mean min max year month week day weekday dayofweek hour quarter
        holiday weekend promo promotion temperature temp rain wind clouds sunshine price revenue
        """
    );

    /// <summary>Money, statistics and plans.</summary>
    public static readonly Terms NotUnits = new(
        """
        price cost costs unitcost revenue money profit margin discount tax vat usd eur gbp dollar rate ratio pct percent avg average mean amc cmm min
        max minimum maximum forecast predict target budget safety reorder lead leadtime days jours stockout outofstock lost normali rating weight hour
        age flag is preis umsatz *wert betrag prix montant precio importe preco prezzo prijs cena цена сумма 金额 单价 価格 金額
        """
    );

    private static readonly Terms Worth = new("value amount amt valor valeur");

    private static readonly Terms Count = new(
        """
        *qty quantit quantidade qte qtd qtde qnt units unidades unites pieces pcs =count cnt volume menge anzahl stück stk cantidad aantal antal ilość
        määrä množství adet miktar jumlah количество колво 数量 個数 수량
        """
    );

    private static readonly Terms Sold = new(
        """
        *sold demand =issue =issues issued issueqty distribu dispens consum consomm =usage used outflow outbound outward shipped withdraw out verkauf absatz abgang ausgang
        verbrauch bedarf nachfrage vendu sortie vendid salida saida uscit verkocht sprzeda såld продано расход 销量 出库 販売 出庫 판매
        """
    );

    private static readonly Terms Takings = new(
        "sale sales *sales vente venta venda vendit verkoop продажи 销售 売上 y orders"
    );

    private static readonly Terms Totals = new(
        """
        total totals totale totaal totaux subtotal grandtotal sum summe gesamt gesamtsumme suma somme totalgeneral итого 合计 合計
        """
    );

    private static readonly (Role Role, Terms Terms)[] Movements =
    [
        (
            Role.Opening,
            new(
                "opening open begin beg start initial inicial iniziale anfang debut ouverture bop bf broughtforward начал 期初"
            )
        ),
        (
            Role.Closing,
            new(
                """
                closing close =ending endinginv endingstock endingbal end endstock stockend endbalance final fin endbestand schluss eind
                cloture eop cf carriedforward remaining конец конечн 期末
                """
            )
        ),
        (
            Role.Adjustment,
            new("adjust adj ajust korrekt correct correz rettific variance transfer return retour корректир 调整")
        ),
        (
            Role.Loss,
            new(
                "loss losses waste wastage damage expired shrink spoil scrap writeoff schwund verlust perte merma perda"
            )
        ),
        (
            Role.Received,
            new(
                """
                receiv receipt recd rcvd deliver inbound inflow inward purchase restock replenish arrival zugang eingang liefer recu recue
                recues recus entree reception recib receb entrada entrat ricevut ontvang приход поступ 入库 入庫
                """
            )
        ),
    ];

    private static readonly Terms Level = new(
        """
        stock inventory physical onhand soh balance bestand existencia estoque inventario saldo solde giacenza voorraad остаток 库存 在庫
        """
    );

    private static readonly Terms Ordered = new("ordered order onorder bestell command pedid ordinat besteld заказ");
    private static readonly Terms Inward = new("in");
    private static readonly Terms Outward = new("negativ neg out");

    /// <summary>The meaning of a header over numbers.</summary>
    public static Role RoleOf(Name name)
    {
        var counted = Count.In(name);
        var sold = Sold.In(name) && !name.Words.Contains("solde");
        if (Worth.Are(name))
        {
            return Role.Takings;
        }
        if (
            NotUnits.In(name)
            || (
                Worth.In(name)
                && !counted
                && !sold
                && !Takings.In(name)
                && Movements.All(movement => !movement.Terms.In(name))
            )
        )
        {
            return Role.Other;
        }
        if (Worth.In(name) && !name.Words.Contains("amount"))
        {
            return Role.Other;
        }
        if (IsCode(name) && !counted && !sold && name.Words is not (["number" or "no", "of", ..] or ["num", _, ..]))
        {
            return Role.Other;
        }
        if (
            Array.Find(Movements, movement => movement.Terms.In(name)) is { Terms: not null } found
            && !Year.In(name)
            && !(Week.In(name) && !Level.In(name))
        )
        {
            return found.Role == Role.Adjustment && Outward.In(name) ? Role.Loss : found.Role;
        }
        return sold ? (counted ? Role.UnitsSold : Role.Sold)
            : Inward.Are(name) || name.Words is [_, "in"] ? Role.Received
            : Level.In(name) ? Role.Level
            : Takings.In(name) ? (counted ? Role.UnitsSold : Role.Takings)
            : Ordered.In(name) ? Role.Ordered
            : counted ? Role.Quantity
            : IsCalendar(name)
            || Product.In(name)
            || Site.In(name)
            || Sale.In(name)
            || Group.In(name)
            || Remark.In(name)
            || Totals.In(name)
                ? Role.Other
            : Role.Unknown;
    }

    public static bool IsCode(Name name) =>
        Code.In(name)
        || (name.Folded is [_, _, _, .., 'i', 'd'] or [_, _, _, .., 'n', 'r'] && (Product.In(name) || Site.In(name)));

    public static bool IsCalendar(Name name) =>
        Date.In(name)
        || Year.In(name)
        || Month.In(name)
        || Week.In(name)
        || Day.In(name)
        || Quarter.In(name)
        || Step.Are(name);

    public static bool IsKnown(string header) =>
        header.Length <= 60 && new Name(header) is var name && (RoleOf(name) != Role.Unknown || Label.In(name));

    /// <summary>True for a cell that says "Total" and no more. "Total Greek yoghurt" is an item.</summary>
    public static bool IsTotal(ReadOnlySpan<char> cell) =>
        cell.Length is >= 2 and <= 14
        && char.ToLowerInvariant(cell[0]) is 't' or 's' or 'g' or 'и' or '合'
        && Totals.Are(cell);

    public static bool MentionsTotal(string cell) => Terms.Words(cell).Any(word => IsTotal(word));
}
