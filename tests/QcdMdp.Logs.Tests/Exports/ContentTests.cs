namespace QcdMdp.Logs.Tests.Exports;

/// <summary>Tables of no known system, whose content must settle or refuse what their headers leave open.</summary>
public sealed class ContentTests : LogTest
{
    [Theory]
    [InlineData("date,item,type,qty|2024-01-01,a,Receipt,50|2024-01-01,a,Sale,5|2024-01-02,a,Sale,7", "a: 5 7")]
    [InlineData("date,item,direction,qty|2024-01-01,a,IN,50|2024-01-01,a,OUT,5|2024-01-02,a,OUT,7", "a: 5 7")]
    [InlineData("fecha,producto,x,cantidad|2024-01-01,a,Compra,50|2024-01-01,a,Venta,5|2024-01-01,a,Merma,2", "a: 5")]
    [InlineData("date,item,type,qty|2024-01-01,a,Sale,5|2024-01-01,a,Return,2|2024-01-01,a,Purchase return,1", "a: 3")]
    [InlineData("date,item,event,qty|2024-01-01,a,purchase,5|2024-01-02,a,refund,2", "a: 5 0")]
    [InlineData("date,item,type,qty|2024-01-01,a,Delivery,50|2024-01-01,a,Sale,5|2024-01-01,a,Waste,1", "a: 5")]
    [InlineData("date,item,type,qty|2024-01-01,a,Delivery,50|2024-01-01,a,Receipt,5", "a: 50")]
    [InlineData("date,item,type,qty|2024-01-01,a,,5|2024-01-01,a,Transfer,2|2024-01-02,a,,1", "a: 5 1")]
    [InlineData("date,item,order type,qty,bill no|2024-01-01,a,Take out,5,1|2024-01-01,a,Delivery,2,2", "a: 7")]
    [InlineData("date,item,movement,qty|2024-01-01,a,101,50|2024-01-01,a,601,5|2024-01-01,a,602,1", "a: 4")]
    [InlineData("date,item,from,to,qty|2024-01-01,a,Supplier,Warehouse,50|2024-01-01,a,Warehouse,Customer,5", "a: 5")]
    [InlineData("date,item,type,qty,opening,closing|2024-01-01,a,Receipt,9,0,9|2024-01-01,a,Issue,2,9,7", "a: 2")]
    [InlineData(
        "date,item,type,in,out,balance|2024-01-01,a,Receipt,9,,9|2024-01-01,a,Sale,,2,7|2024-01-01,a,Scrap,,3,4",
        "a: 2"
    )]
    [InlineData(
        "date,item,doc type,qty|2024-01-01,a,Invoice,5|2024-01-01,a,Credit note,2|2024-01-01,a,Quote,9",
        "a: 3"
    )]
    [InlineData("date,item,status,qty|2024-01-01,a,Received,50|2024-01-01,a,Sold,5", "a: 5")]
    public void Only_the_sales_of_a_movement_list_are_demand(string text, string demand)
    {
        using var log = Open(text);
        Assert.Equal(demand, Show(log.Series()));
    }

    [Theory]
    [InlineData("status", "Paid", "Cancelled", 2)]
    [InlineData("Tila", "Valmis", "Peruutettu", 2)]
    [InlineData("x", "Abgeschlossen", "Storniert", 2)]
    [InlineData("状态", "已完成", "已取消", 2)]
    [InlineData("voided", "false", "true", 2)]
    [InlineData("cancelled", "0", "1", 2)]
    [InlineData("cancelled on", "", "2024-01-05", 2)]
    [InlineData("status", "Paid", "Partially refunded", 5)]
    [InlineData("status", "Paid", "Cancelled - no stock", 2)]
    [InlineData("status", "Paid", "Not cancelled", 5)]
    [InlineData("remark", "", "cancel this if it is late", 5)]
    [InlineData("is return", "no", "yes", 2)]
    [InlineData("marital status", "Single", "Annulled", 5)]
    public void A_status_can_cancel_a_row(string header, string first, string second, int sold)
    {
        using var log = Open($"order id,date,item,qty,{header}|1,2024-01-01,a,2,{first}|2,2024-01-01,a,3,{second}");
        Assert.Equal($"a: {sold}", Show(log.Series()));
    }

    [Fact]
    public void A_void_with_the_opposite_sign_takes_back_its_sale()
    {
        using var log = Open("date,item,qty,status|2024-01-01,a,2,Paid|2024-01-01,a,3,Paid|2024-01-02,a,-3,Void");
        Assert.Equal("a: 2 0", Show(log.Series()));
    }

    [Theory]
    [InlineData(
        "date,item,Quantity,Units|2024-01-01,a,6,11|2024-01-02,a,9,2",
        "any of Quantity, Units may be the units sold"
    )]
    [InlineData("date,item,Sales|2024-01-01,a,6.50|2024-01-02,a,9.25", "Sales looks like money")]
    [InlineData(
        "date,item,price,Sales|2024-01-01,a,3,12|2024-01-02,a,3,6|2024-01-03,a,3,21",
        "a multiple of the price"
    )]
    [InlineData("date,item,qty received,supplier,invoice no|2024-01-01,a,6,s,1", "may be what came in")]
    [InlineData("date,PO number,supplier,item,qty|2024-01-01,1,s,a,6", "purchases from suppliers")]
    [InlineData("date,item,type,qty|2024-01-01,a,Receipt,6|2024-01-02,a,Receipt,9", "type is 'Receipt' in 2")]
    [InlineData(
        "date,item,type,qty|2024-01-01,a,Sale,6|2024-01-02,a,Receipt,9|2024-01-02,a,Loan,1",
        "--where \"type!=Loan\""
    )]
    [InlineData("date,item,movement code,qty|2024-01-01,a,1,6|2024-01-02,a,2,9", "--where \"movement code=2\"")]
    [InlineData("order id,date,item,status,qty|1,2024-01-01,a,A,6|2,2024-01-02,a,K,9", "It holds 'A', 'K'")]
    [InlineData("date,item,qty,unit|2024-01-01,a,6,pcs|2024-01-02,a,1,Box", "--key \"item,unit\"")]
    [InlineData("date,item,qty,x|2024-01-01,a,600,g|2024-01-02,a,1,kg", "x is 'kg' here and 'g'")]
    [InlineData("date,item,qty|2024-01-01,a,1|2024-01-02,,1|2024-01-03,,1", "2 of 3 rows cannot be used")]
    [InlineData(
        "d1,d2,item,qty|2024-01-01,2024-01-04,a,1|2024-01-01,2024-01-05,b,1|2024-01-02,2024-01-05,a,1",
        "--time \"d2\": 2 items, 2 periods from 2024-01-04"
    )]
    [InlineData("week,item,qty|1,a,9|2,a,-3|3,a,8|4,a,-2|5,a,7|6,a,-4", "--sales-sign negative")]
    [InlineData("date,item,type,qty|2024-01-01,a,R,9|2024-01-02,a,S,1|2024-01-03,a,R,7", "It holds 'R', 'S'")]
    [InlineData("date,item,u,v,qty|2024-01-01,a,Acme,Base,9|2024-01-02,a,Base,Zed,1", "--where \"v=Base\"")]
    [InlineData("date,order no,products,items sold|2024-01-01,1,2× Mug,2", "Export a row for each line")]
    [InlineData("date,reference,vendor,item,qty|2024-01-01,P00017,s,a,6", "purchases from suppliers")]
    [InlineData("date,invoice no,item,amount|2024-01-01,1,a,1250|2024-01-02,2,a,799", "amount looks like money")]
    [InlineData("week,item,opening,received,u,v|1,a,5,2,3,4|2,a,4,0,1,3", "the rows add up with u, v")]
    [InlineData("date,time,u,v,w|2024-01-01,09:00,a,7,2|2024-01-01,10:00,b,3,4", "any of v, w may be the units sold")]
    public void A_doubtful_reading_is_refused_with_its_flags(string text, string cure) =>
        Assert.Contains(cure, Refusal(text));

    [Theory]
    [InlineData("date,item,qty,unit|2024-01-01,a,6,pcs|2024-01-02,a,1,EA|2024-01-02,b,2,kg", "a: 6 1; b: 2")]
    [InlineData("date,item,Qty,Count|2024-01-01,a,6,6|2024-01-02,a,1,1", "a: 6 1")]
    [InlineData("date,item,Qty,Qty invoiced|2024-01-01,a,6,4|2024-01-02,a,1,1", "a: 6 1")]
    [InlineData("date,item,kg sold|2024-01-01,a,6|2024-01-02,a,1", "a: 6 1")]
    [InlineData("date,item,sales,price,revenue|2024-01-01,a,6,2,12|2024-01-02,a,4,2,8|2024-01-03,a,2,2,4", "a: 6 4 2")]
    [InlineData("invoice,date,store,item,qty|1,2024-01-01,,a,6|2,2024-01-01,n,a,1|3,2024-01-01,,a,2", "a: 9")]
    [InlineData("date,item,qty,amount,balance|2024-01-01,a,2,25.50,25.50|2024-01-02,a,1,12.75,38.25", "a: 2 1")]
    [InlineData("week,unit,drug,issued|1,ICU,a,6|1,Ward,a,1|2,ICU,a,2|2,Ward,a,3", "ICU/a: 6 2; Ward/a: 1 3")]
    public void Content_settles_what_the_headers_leave_open(string text, string demand)
    {
        using var log = Open(text);
        Assert.Equal(demand, Show(log.Series()));
    }

    [Fact]
    public void A_key_that_never_repeats_is_refused_until_it_is_named()
    {
        var text =
            "date,item,qty|" + string.Join('|', Enumerable.Range(1, 12).Select(day => $"2024-01-{day:00},N{day},2"));

        using var log = Open(text, new() { Key = ["item"] });

        Assert.Contains("12 rows make 12 items", Refusal(text));
        Assert.Equal(12, log.Summary.Items);
    }

    [Fact]
    public void Two_columns_that_may_each_be_the_item_are_both_named()
    {
        var rows = Enumerable.Range(0, 24).Select(row => $"{row},2024-01-{1 + (row / 3):00},p{row % 2},m{row % 5},1");

        var offered = Offered("order id,date,product,material,qty|" + string.Join('|', rows));

        Assert.Equal(["material", "product", "material,product"], offered.Keys.Select(flags => flags.Split('"')[1]));
    }

    [Theory]
    [InlineData("channel=WEB", 1)]
    [InlineData("channel!=web", 14)]
    [InlineData("channel=web;channel=till", 3)]
    [InlineData("channel=web,till;qty!=1", 2)]
    [InlineData("channel=post, fax", 4)]
    [InlineData("channel=", 8)]
    [InlineData("status=Cancelled", 16)]
    public void Where_chooses_rows(string conditions, int sold)
    {
        const string Text = """
            order id,date,item,channel,status,qty
            1,2024-01-01,a,web,Paid,1
            2,2024-01-01,a,till,Paid,2
            3,2024-01-01,a,"post, fax",Paid,4
            4,2024-01-01,a,,Paid,8
            5,2024-01-01,a,web,Cancelled,16
            """;
        using var log = Open(Text, new() { Where = conditions.Split(';') });
        Assert.Equal($"a: {sold}", Show(log.Series()));
    }

    [Theory]
    [InlineData("item", "must be COLUMN=VALUE")]
    [InlineData("itme=a", "Did you mean 'item'?")]
    [InlineData("item=b", "item is not chosen by --where in 1")]
    public void A_where_that_chooses_nothing_is_refused(string condition, string cure) =>
        Assert.Contains(cure, Refusal("date,item,qty|2024-01-01,a,1", new() { Where = [condition] }));

    [Theory]
    [InlineData("item,site,W1,W2,W3|a,n,1,2,3|a,s,4,5,6", "s/a: 4 5 6")]
    [InlineData(
        """{"key":"a","site":"n","step":1,"state":3,"action":0,"nextState":1}|"""
            + """{"key":"b","site":"s","step":1,"state":3,"action":0,"nextState":2}""",
        "b: 1"
    )]
    public void Where_works_in_every_layout(string text, string demand)
    {
        using var log = Open(text, new() { Where = ["site=s"] });
        Assert.Equal(demand, Show(log.Series()));
    }
}
