namespace QcdMdp.Logs.Words;

/// <summary>What exports call their columns of numbers. <see cref="HeaderMeaning"/> weighs the lists.</summary>
internal static class QuantityVocabulary
{
    private const string PriceWords =
        "price cost rate preis prix precio preco prezzo prijs pris cena hinta цена 单价 単価 価格";

    /// <summary>Money, statistics and plans.</summary>
    public static readonly WordList NotUnits = new(
        """
        price cost costs unitcost revenue money profit margin discount tax vat usd eur gbp dollar rate ratio pct
        percent avg average mean amc cmm min max minimum maximum forecast predict target budget safety reorder lead
        leadtime days jours stockout outofstock lost normali rating weight hour age flag is preis umsatz *wert betrag
        prix montant precio importe preco prezzo prijs cena цена сумма 金额 单价 価格 金額 dollars euro euros outstanding
        """
    );

    /// <summary>What one unit costs.</summary>
    public static readonly WordList Price = new(PriceWords);

    public static readonly WordList Money = new(
        PriceWords
            + """
             value revenue money total subtotal usd eur gbp dollar euro umsatz *wert betrag valeur montant valor importe
            importo bedrag сумма 金额 金額
            """
    );

    /// <summary>Whole words for what a customer pays, for one unit or for a row.</summary>
    public static readonly WordList Amount = new(
        """
        total subtotal amount amt sum sales revenue value price linetotal lineamount unitprice netsales gesamt summe
        betrag umsatz wert preis gesamtpreis gesamtbetrag einzelpreis nettobetrag bruttobetrag nettowert montant prix
        importe precio monto valor preço totale importo prezzo totaal bedrag prijs omzet kwota wartość cena belopp summa
        beløb beløp tutar сумма цена итого 金额 单价 金額 単価 合計 금액
        """
    );

    /// <summary>Words that may stand beside those, as in "Net line total (EUR)".</summary>
    public static readonly WordList AmountQualifier = new(
        """
        net gross line row item unit sale selling extended ext netto brutto neto bruto ht ttc unitaire unitario ligne
        usd eur gbp chf
        """
    );

    /// <summary>Marks a quantity as one that was paid back.</summary>
    public static readonly WordList Refunded = new("refunded erstattet remboursé reembolsad rimborsat");

    /// <summary>Marks a quantity from which cancellations have already been taken.</summary>
    public static readonly WordList Net = new("net netto nette neta netta líquida current");

    /// <summary>A weight or a volume, which is the quantity only where nothing is counted.</summary>
    public static readonly WordList Measure = new(
        """
        weight kg kgs kilo kilos kilogram gram grams lb lbs oz ton tons tonnes liter litre litro ltr ml hl gallon m3
        gewicht poids peso вес 重量
        """
    );

    public static readonly WordList Pack = new("pack packs case per size inner base basis alt conversion factor");

    /// <summary>Marks a quantity as a part of the plain one, or as the same in other packs.</summary>
    public static readonly WordList Qualifier = new(
        """
        invoic billed reserv refund cancel free bonus promo backorder picked allocat confirm pack packs case per size
        inner base basis alt
        """
    );

    /// <summary>Whole headers that may count a sale's units, though they name a product.</summary>
    public static readonly WordList Items = new("items noofitems numberofitems numitems nitems");

    /// <summary>The words for what was received that a seller also uses for what its customers got.</summary>
    public static readonly WordList Bought = new("purchas deliver liefer livr entregad consegnat geleverd");

    /// <summary>Mostly money, though "amount sold" is units.</summary>
    public static readonly WordList Value = new("value amount amt valor valeur");

    public static readonly WordList Units = new(
        """
        *qty quantit quantidade qte qtd qtde qnt units unidades unites pieces pcs =count cnt volume menge anzahl stück
        stk cantidad aantal antal ilość määrä množství adet miktar jumlah количество колво 数量 個数 수량
        quantità ctd mennyiség cantitate počet kpl szt =個 点数 =done erledigt sốlượng ποσότητα кількість
        """
    );

    public static readonly WordList Sold = new(
        """
        *sold demand =issue =issues issued issueqty distribu dispens consum consomm =usage used outflow outbound
        outward shipped withdraw out verkauf absatz abgang ausgang verbrauch bedarf nachfrage vendu sortie vendid
        salida saida uscit verkocht sprzeda såld продано расход 销量 出库 販売 出庫 판매
        """
    );

    /// <summary>Sales, which may be in units or in money.</summary>
    public static readonly WordList Takings = new(
        """
        sale sales *sales vente venta venda vendit verkoop продажи 销售 売上 y =orders
        """
    );

    /// <summary>Turns a word for selling into who, where or how, as in "Distribution channel".</summary>
    public static readonly WordList Circumstance = new(
        """
        rep person agent manager team org organis organiz channel office group region district area
        type line priority class status terms method source position sequence =points =consumer =distributor
        =verkäufer *kanal *büro gruppe bezirk *beleg =canal =punto =ponto =tipo =zona
        """
    );

    /// <summary>What is counted that is not goods, as in "Guest count".</summary>
    public static readonly WordList People = new(
        "guest =covers visitor =customer =customers =people =persons =employee =staff gäste personen"
    );

    /// <summary>Marks a figure as a sum over many periods.</summary>
    public static readonly WordList Cumulative = new(
        "ytd mtd wtd cum cumul kumul acumul =running lifetime todate alltime нарастающ 累计 累計"
    );

    /// <summary>Marks a figure as that of an earlier period, of a plan or of somebody else, or as not sold.</summary>
    public static readonly WordList NotActual = new(
        """
        last =prior previous prev ly py lag yesterday rolling vorjahr anterior 去年 前年 plan planned expected estimated
        projected geplant planmenge prévu prévue previsto prevista competitor unsold notsold
        """
    );

    /// <summary>Whole words that leave a header's meaning as it is, as in "Total number of units sold".</summary>
    public static readonly WordList Filler = new(
        """
        total net gross actual daily weekly monthly day week month per number no nr num of item items product products
        unit amount de der di du la
        """
    );

    public static readonly WordList Opening = new(
        """
        opening open begin beg start initial inicial iniziale anfang debut ouverture bop bf broughtforward начал 期初
        """
    );

    public static readonly WordList Closing = new(
        """
        closing close =ending endinginv endingstock endingbal end endstock stockend endbalance final fin endbestand
        schluss eind cloture eop cf carriedforward remaining конец конечн 期末
        """
    );

    public static readonly WordList Adjustment = new(
        """
        adjust adj ajust korrekt correct correz rettific variance transfer return retour корректир 调整
        """
    );

    public static readonly WordList Loss = new(
        """
        loss losses waste wastage damage expired shrink spoil scrap writeoff schwund verlust perte merma perda
        discard thrown binned dumped disposed abfall ausschuss verderb abschrift entsorg jeté invendu déchet casse rebut
        desperdic desech descart scart spreco derving afval svinn straty списан 报废 损耗 廃棄 폐기
        """
    );

    public static readonly WordList Received = new(
        """
        receiv receipt recd rcvd deliver inbound inflow inward purchase restock replenish arrival zugang eingang
        liefer recu recue recues recus entree reception recib receb entrada entrat ricevut ontvang приход поступ 入库
        入庫
        """
    );

    public static readonly WordList StockLevel = new(
        """
        stock inventory physical onhand soh balance bestand existencia estoque inventario saldo solde giacenza
        voorraad остаток 库存 在庫
        """
    );

    public static readonly WordList Ordered = new("ordered order onorder bestell command pedid ordinat besteld заказ");

    /// <summary>Marks an adjustment as one that takes stock away.</summary>
    public static readonly WordList Outward = new("negativ neg out");
}
