using QcdMdp.Logs.Profiles;

namespace QcdMdp.Logs.Tests.Exports;

/// <summary>A few invented rows from each system that has a profile, with the demand worked out by hand.</summary>
public sealed class SystemTests : LogTest
{
    public static TheoryData<string, string, string> Cases { get; } =
        new()
        {
            // The cancelled order's lines are out of order, and the jug got its SKU only on the second day.
            {
                "Shopify orders",
                """
                    Name,Financial Status,Created at,Lineitem quantity,Lineitem name,Lineitem sku,Cancelled at,Location
                    #2,,2025-03-03 10:00:00 -0500,7,Mug,M1,,
                    #1,paid,2025-03-03 09:00:00 -0500,2,Mug,M1,,Stall
                    #1,,2025-03-03 09:00:00 -0500,1,Jug,,,
                    #2,voided,2025-03-03 10:00:00 -0500,9,Jug,,2025-03-04 08:00:00 -0500,
                    #3,refunded,2025-03-04 11:00:00 -0500,3,Jug,J1,,
                    #3,,2025-03-04 11:00:00 -0500,4,Tin,,,
                    """,
                "J1: 1 3; M1: 2 0; Tin: 0 4"
            },
            {
                "Amazon orders",
                """
                    amazon-order-id,last-updated-date,purchase-date,order-status,sku,item-status,quantity
                    1,2025-05-20T01:00:00+00:00,2025-05-12T08:00:00+00:00,Shipped,A,Shipped,2
                    1,2025-05-20T01:00:00+00:00,2025-05-12T08:00:00+00:00,Shipped,B,Cancelled,5
                    2,2025-05-20T01:00:00+00:00,2025-05-13T08:00:00+00:00,Pending,A,Unshipped,1
                    3,2025-05-20T01:00:00+00:00,2025-05-13T09:00:00+00:00,Cancelled,A,,
                    """,
                "A: 2 1"
            },
            {
                "Amazon transactions",
                """
                    Alle Beträge in Euro
                    Datum/Uhrzeit,Abrechnungsnummer,Typ,Bestellnummer,SKU,Beschreibung,Menge,Umsätze
                    13.05.2025 08:00:00 UTC,77,Bestellung,302-1,A,Tasse,2,"19,80"
                    13.05.2025 09:00:00 UTC,77,Servicegebühr,,,Werbung,,0
                    14.05.2025 08:00:00 UTC,77,Erstattung,302-1,A,Tasse,1,"-9,90"
                    14.05.2025 09:00:00 UTC,77,Bestellung,302-2,A,Tasse,3,"29,70"
                    """,
                "A: 2 3"
            },
            {
                "WooCommerce orders",
                """
                    Commande,État de la commande,Date de commande,UGS,Ligne,Quantité,Quantité (- Remboursement)
                    1,Terminée,2025-11-13 08:05,A,1,3,2
                    2,Annulée,2025-11-13 09:05,A,1,5,5
                    3,Échouée,2025-11-14 09:05,A,1,6,6
                    4,En attente,2025-11-14 10:05,A,1,1,1
                    """,
                "A: 2 1"
            },
            {
                "Square item sales",
                """
                    Date,Time,Item,Qty,Price Point Name,SKU,Gross Sales,Event Type,Location
                    2025-03-17,08:00:00,Latte,3,Small,,$9.00,Payment,Kiosk
                    2025-03-17,08:10:00,Latte,-1,Small,,-$3.00,Refund,Kiosk
                    2025-03-17,08:20:00,Custom Amount,1,,,$5.00,Payment,Kiosk
                    2025-03-18,08:00:00,Latte,1,Large,,$4.00,Payment,Kiosk
                    2025-03-18,09:00:00,Bun,2,Regular,B1,$4.00,Payment,Kiosk
                    """,
                "Kiosk/B1: 0 2; Kiosk/Latte/Large: 0 1; Kiosk/Latte/Small: 2 0"
            },
            // The reversal of the second day goes back to the first, and cartons are read in the base unit.
            {
                "SAP material documents",
                """
                    Buch.dat.;BwA;Werk;LOrt;Material;Menge in ErfassME;EME;Menge;BME
                    13.02.2025;601;10;01;77;2-;KAR;24-;ST
                    13.02.2025;101;10;01;77;90;ST;90;ST
                    14.02.2025;602;10;01;77;4;ST;4;ST
                    15.02.2025;261;10;02;77;5-;ST;5-;ST
                    15.02.2025;551;10;01;77;7-;ST;7-;ST
                    15.02.2025;641;10;01;77;8-;ST;8-;ST
                    """,
                "10/77: 20 0 5"
            },
            {
                "SAP material documents",
                """
                    Material,Tipo de movimento,Data de lançamento,Qtd.  UM registro,UM registro
                    77,201,2025-02-13,9,UN
                    77,202,2025-02-13,2,UN
                    77,311,2025-02-13,5,UN
                    Total geral,914,,16,
                    """,
                "77: 7"
            },
            {
                "SAP billing documents",
                """
                    Billing Date,Billing Type,Sold-to,Item,Material,Billed Quantity,Sales Unit
                    2025-06-16,F2,100205,10,P1,8,PC
                    2025-06-16,F8,100205,10,P1,8,PC
                    2025-06-16,ZF2,100206,10,P1,5,PC
                    2025-06-17,S1,100206,10,P1,5,PC
                    2025-06-17,G2,100205,10,P1,1,PC
                    """,
                "P1: 8 0"
            },
            {
                "SAP billing documents",
                """
                    FKDAT,FKART,FKSTO,MATNR,FKIMG
                    20250616,F2,,P1,8
                    20250616,F2,X,P1,5
                    20250616,S1,,P1,5
                    """,
                "P1: 8"
            },
            {
                "SAP deliveries",
                """
                    Delivery,Delivery Type,Ship-to,Item,Material,Delivery Quantity,Delivery Date,Act. Gds Mvmnt Date
                    8001,LF,100205,10,P1,4,2025-06-20,2025-06-16
                    8002,LR,100205,10,P1,1,2025-06-20,2025-06-16
                    8003,NL,100900,10,P1,50,2025-06-21,2025-06-17
                    8004,LF,100206,10,P1,6,2025-06-21,2025-06-17
                    8005,LF,100206,10,P1,9,2025-06-25,
                    """,
                "P1: 4 6"
            },
            {
                "Odoo stock moves",
                """
                    Fecha,Referencia,Producto,Desde,A,Cantidad,Unidad de medida,Estado
                    2025-08-18 08:00:00,WH/OUT/1,Silla,WH/Existencias,Socios/Clientes,7,Unidades,Hecho
                    2025-08-18 09:00:00,WH/IN/1,Silla,Socios/Clientes,WH/Existencias,2,Unidades,Hecho
                    2025-08-18 10:00:00,WH/IN/2,Silla,Socios/Proveedores,WH/Existencias,80,Unidades,Hecho
                    2025-08-19 08:00:00,WH/SP/1,Silla,WH/Existencias,Ubicaciones virtuales/Desecho,4,Unidades,Hecho
                    2025-08-19 09:00:00,WH/OUT/2,Silla,WH/Existencias,Socios/Clientes,3,Unidades,Disponible
                    2025-08-19 10:00:00,WH/OUT/3,Silla,WH/Existencias,Socios/Clientes,1,Unidades,Hecho
                    """,
                "Silla: 5 1"
            },
            // Only an order's first line has its date and status, and a heading stands among the lines.
            {
                "Odoo order lines",
                """
                    Order Reference,Customer,Order Date,Status,Order Lines/Product,Order Lines/Quantity
                    S1,Buyer,2025-10-13 12:00:00,Sales Order,Rod,2
                    ,,,,,0
                    ,,,,Nut,10
                    S2,Buyer,2025-10-14 12:00:00,Quotation,Rod,50
                    ,,,,Nut,60
                    S3,Buyer,2025-10-14 13:00:00,Sales Order,Nut,1
                    """,
                "Nut: 10 1; Rod: 2 0"
            },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_known_system_is_read_by_its_profile(string system, string export, string demand)
    {
        using var log = Open(export, new() { Strict = true });
        Assert.Equal((system, demand), (log.Summary.System, Show(log.Series())));
    }

    [Fact]
    public void Every_profile_has_a_case() =>
        Assert.Equal(
            ProfileFile.BuiltIn.Values.Select(profile => profile.Name).Order(),
            Cases.Select(row => row.Data.Item1).Distinct().Order()
        );

    [Fact]
    public void A_movement_code_that_is_not_known_is_refused_until_it_is_named()
    {
        const string Text =
            "Posting Date,MvT,Material,Quantity|2025-02-13,601,7,-5|2025-02-13,Z61,7,-3|2025-02-13,602,7,1";

        using var without = Open(Text, new() { Where = ["MvT!=Z61"] });
        using var with = Open(Text, new() { Where = ["MvT=601,602,Z61"] });

        Assert.Contains("line 3: MvT is 'Z61'", Refusal(Text));
        Assert.Equal(("7: 4", "7: 7"), (Show(without.Series()), Show(with.Series())));
    }

    [Fact]
    public void A_list_without_demand_says_what_it_holds() =>
        Assert.Contains(
            "no demand: of 3 rows, MvT is '101' in 2, MvT is '321' in 1",
            Refusal("Posting Date,MvT,Material,Quantity|2025-02-13,101,7,5|2025-02-14,101,7,3|2025-02-14,321,7,1")
        );

    [Fact]
    public void The_sample_profile_reads_its_till()
    {
        const string Text =
            "Dag,PLU,Omschr,Hvh,Srt,Bon|2025-01-06,11,Brood,3,V,1|2025-01-06,11,Brood,1,C,2|2025-01-06,11,Brood,9,L,3";

        using var log = Open(Text, new() { Profile = Repository.File("config/logs/till.profile.json") });

        Assert.Equal(("Bakery till", "11: 2"), (log.Summary.System, Show(log.Series())));
    }

    [Theory]
    [InlineData("""{"name":"x"}""", "version is missing")]
    [InlineData("""{"version":3}""", "version is 3, and this release reads versions 1 to 2")]
    [InlineData("""{"version":1,"name":"x","tiem":"a"}""", "Did you mean 'time'?")]
    [InlineData("""{"version":1,"name":"x","time":"a","item":"b"}""", "quantity is missing")]
    [InlineData("""{"version":1,"rows":[{"column":"a","otherwise":"drop"}]}""", "rows[0].otherwise is 'drop'")]
    [InlineData("""{"version":1,"time":[null]}""", "time holds null")]
    [InlineData("""{"version":1,"rows":[3]}""", "rows[0] must be a JSON object")]
    [InlineData("{\n\"version\" 1}", "line 2 is not JSON")]
    [InlineData("""{"version":1,"name":"x","time":"date","item":"item","quantity":"n"}""", "no column for quantities")]
    [InlineData(
        """{"version":1,"name":"x","time":"date","item":"item","quantity":"qty","rows":{"column":"z"}}""",
        "no column for types, which it knows as 'z'"
    )]
    public void A_faulty_profile_is_refused_with_the_cure(string profile, string cure) =>
        Assert.Contains(cure, Refusal("date,item,qty|2025-01-06,a,1", new() { Profile = Write(profile, "p.json") }));

    [Fact]
    public void A_profile_can_be_named_or_turned_off()
    {
        const string Text = "Created at,Lineitem sku,Lineitem quantity|2025-01-06,a,1";

        using var plain = Open(Text, new() { Profile = "none" });

        Assert.Equal((null, "a: 1"), (plain.Summary.System, Show(plain.Series())));
        Assert.Contains("Did you mean 'shopify-orders'?", Refusal(Text, new() { Profile = "shopify-order" }));
        Assert.Contains("no column for dates", Refusal(Text, new() { Profile = "sap-billing" }));
    }
}
