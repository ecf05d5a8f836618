using CsCheck;

namespace QcdMdp.Logs.Tests;

public sealed class SalesTests : LogTest
{
    [Theory]
    [InlineData(
        "month,item,sold|2024-01,a,1|2024-02,a,|2024-03,a,0|2024-05,a,4|2024-06,a,",
        "a: 1 ? 0 ? 4",
        "blankCells",
        2
    )]
    [InlineData("month,item,sold|2024-01,a,1|2024-04,a,2", "a: 1 ? ? 2", "missingPeriods", 2)]
    [InlineData("date,item,sold|2024-01-05,a,10|2024-01-08,a,12|2024-01-09,a,13", "a: 10 12 13", "closedDays", 2)]
    [InlineData("week,item,sold|1,a,1.5|2,a,0.4|3,a,2", "a: 2 0 2", "fractions", 2)]
    [InlineData("week,item,sold|1,a,3|2,a,(2)|3,a,1-", "a: 3 0 0", "returns", 2)]
    [InlineData("week,item,sold|1,a,3|1,a,3|2,a,0|2,a,4", "a: 3 4", "duplicates", 2)]
    [InlineData("week,item,sold|1,a,3|1,Total,3|week,item,sold|2,a,1|Total sales,,4", "a: 3 1", "skippedRows", 3)]
    [InlineData("item,W1,W2,W3,W4|a,,1,NA,2|Total Greek,1,1,1,", "Total Greek: 1 1 1; a: 1 ? 2", "blankCells", 3)]
    public void Each_irregularity_has_its_rule_and_count(string text, string expected, string rule, long count)
    {
        using var log = Open(text);
        Assert.Equal((expected, count), (Show(log.Series()), log.Summary.Counts[rule]));
    }

    [Theory]
    [InlineData(
        "item,date,sold|#10 envelope,2024-01-01,5|pen,2024-01-01,1|#10 envelope,2024-01-02,6",
        "#10 envelope: 5 6; pen: 1"
    )]
    [InlineData("# an export|date,item,sold|2024-01-01,a,5|2024-01-02,a,6", "a: 5 6")]
    [InlineData(
        "order_id,date,item,qty|1,2024-01-01,a,50|2,2024-01-01,a,-5|3,2024-01-02,a,-7|4,2024-01-03,a,-6",
        "a: 5 7 6"
    )]
    [InlineData("quarter,item,sold|2023-Q3,a,1|2023-Q4,a,2|2024-Q1,a,3", "a: 1 2 3")]
    [InlineData(
        "date,item,sold|2024-01-01,a,1|2024-01-15,a,2|2024-01-29,a,3|2024-02-12,a,4|2024-02-26,a,5|2024-03-11,a,6",
        "a: 1 2 3 4 5 6"
    )]
    [InlineData("date,fish,lamb,All|2024-01-01,3,4,7|2024-01-02,1,2,3", "fish: 3 1; lamb: 4 2")]
    public void Exports_that_invite_a_silent_misreading_are_read_rightly(string lines, string series)
    {
        using var log = Open(lines);
        Assert.Equal(series, Show(log.Series()));
    }

    [Fact]
    public void A_blank_is_zero_only_when_asked()
    {
        const string Text = "week,item,sold|1,a,1|2,a,|4,a,2|3,b,5";
        using var unknown = Open(Text);
        using var zero = Open(Text, new() { BlankIsZero = true });
        Assert.Equal(("a: 1 ? ? 2; b: 5", 2), (Show(unknown.Series()), unknown.Series()[1].Offset));
        Assert.Equal("a: 1 0 0 2; b: 0 0 5 0", Show(zero.Series()));
    }

    [Theory]
    [InlineData(null, "a: 3 0 1; b: 0 4 0")]
    [InlineData(LogPeriod.Week, "a: 3 0 0 0 0 0 0 1; b: 0 0 0 4 0 0 0 0")]
    [InlineData(LogPeriod.Month, "a: 3; b: 4")]
    public void Transactions_are_summed_with_zeros_from_the_first_period(LogPeriod? period, string expected)
    {
        const string Text = """
            InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country
            1,a,Mug,2,1/1/2024 8:26,2.55,17850,UK
            2,a,Mug,1,1/1/2024 23:59,2.55,,UK
            3,b,Jug,5,1/22/2024 9:00,1,17851,UK
            C4,b,Jug,-1,1/22/2024 9:30,1,17851,UK
            5,a,Mug,1,2/25/2024 9:00,2.55,17850,UK
            """;
        using var log = Open(Text, new() { Period = period, EmptyDays = EmptyDays.Closed });
        Assert.Equal((LogLayout.Transactions, expected, false), (log.Layout, Show(log.Series()), log.HasStock));
        Assert.Throws<InvalidOperationException>(log.Observations);
    }

    [Fact]
    public void Transactions_in_any_order_keep_every_unit()
    {
        const int FirstExcelDay = 45300;
        var anySales = Gen.Select(Gen.Int[0, 40], Gen.Int[1, 4], Gen.Int[1, 9]).List[1, 60];
        anySales.Seeded().Sample(AssertKeepsEveryUnit, iter: 50, threads: 1);

        void AssertKeepsEveryUnit(List<(int Day, int Sku, int Units)> sales)
        {
            var rows = sales.Select((sale, i) => $"{i},{FirstExcelDay + sale.Day},{sale.Sku},{sale.Units}");
            var days = sales.Select(sale => sale.Day).Distinct().Order().ToList();

            using var log = Open(
                "order_id,date,sku,qty|" + string.Join('|', rows),
                new() { Period = LogPeriod.Day, EmptyDays = EmptyDays.Closed }
            );

            Assert.Equal(sales.DistinctBy(sale => sale.Sku).Count(), log.Series().Count);
            Assert.All(log.Series(), series => Assert.Equal(days.Select(day => Sold(series.Key, day)), series.Demand));

            int? Sold(string key, int day) =>
                sales.Where(sale => sale.Day == day && $"{sale.Sku}" == key).Sum(sale => sale.Units);
        }
    }

    [Theory]
    [InlineData(
        "Datum;Filiale;Artikelnummer;Bezeichnung;Menge;Umsatz|30.01.2024;7;100;Tee;2;3,50|31.01.2024;7;100;Tee;1;1,75",
        "7/100: 2 1"
    )]
    [InlineData("Période;Référence;Quantité vendue|12/2023;100;2|01/2024;100;1", "100: 2 1")]
    [InlineData("日期,商品名称,销量|2024年1月30日,茶,2|2024年1月31日,茶,1", "茶: 2 1")]
    [InlineData("kiedy,co,ile|2024-01-30,a,2|2024-01-30,b,3|2024-01-31,a,1|2024-01-31,b,0", "a: 2 1; b: 3 0")]
    [InlineData("year,week,sku,units|2020,52,a,1|2020,53,a,2|2021,1,a,3", "a: 1 2 3")]
    [InlineData("Year,Month,Item,Sales|2023,December,a,1|2024,February,a,3", "a: 1 ? 3")]
    [InlineData("Item,Year,Oct,Nov,Dec,Total|a,2023,1,2,3,6", "a: 1 2 3")]
    [InlineData("Item,Nov,Dec,Jan|a,1,2,3", "a: 1 2 3")]
    [InlineData(",2024-01,2024-02,2024-03|Product A,1,2,3", "Product A: 1 2 3")]
    [InlineData("week,P1,P2,P3,Total|1,1,2,3,6|2,4,5,6,15", "P1: 1 4; P2: 2 5; P3: 3 6")]
    [InlineData(
        "date,Open sandwich,Chicken stock,Sausage|2024-01-30,1,2,3",
        "Chicken stock: 2; Open sandwich: 1; Sausage: 3"
    )]
    [InlineData("Month,Passengers|1949-01,112|1949-02,118", "default: 112 118")]
    [InlineData("week,sku,sold|1,1042.0,1|2,1042,2", "1042: 1 2")]
    [InlineData("demand|3|0|2", "default: 3 0 2")]
    [InlineData("week,item,sold|1,=1+1,1|1,<script>alert(1)</script>,2", "<script>alert(1)</script>: 2; =1+1: 1")]
    public void Columns_are_recognised_from_header_and_content(string text, string expected)
    {
        using var log = Open(text);
        Assert.Equal(expected, Show(log.Series()));
    }

    [Fact]
    public void Keys_that_look_alike_stay_apart_and_are_pointed_out()
    {
        using var log = Open("week,item,sold|1,Tea,1|2,tea.,2");
        Assert.Equal("Tea: 1; tea.: 2", Show(log.Series()));
        Assert.Contains("'Tea' and 'tea.'", log.Summary.Notes[0]);
    }

    [Fact]
    public void An_item_that_starts_late_in_a_long_wide_table_is_kept()
    {
        var earlyRows = string.Concat(Enumerable.Range(1, 21_000).Select(step => $"{step},1,1,|"));
        using var log = Open($"step,a,b,late|{earlyRows}21001,1,1,7");
        Assert.Equal(("late: 7", 21_000), (Show(log.Series().Skip(2)), log.Series()[2].Offset));
    }

    [Fact]
    public void A_bad_cell_of_a_wide_table_costs_only_itself()
    {
        using var log = Open("item,W1,W2,W3|a,1,lots,3|b,1,2,3");
        Assert.Equal(("a: 1 ? 3; b: 1 2 3", 2), (Show(log.Series()), Assert.Single(log.Summary.Rejected).Line));
    }

    [Fact]
    public void A_folder_is_one_log_whatever_the_order_of_its_columns()
    {
        Write("date,item,sold\n31/01/2024,a,1\n", "1.csv");
        Write("Sold;Item;Date\n2;a;01/02/2024\n", "2.csv");
        Write("not a log", "notes.pdf");
        using var log = Log.Open([Folder]);
        Assert.Equal(("a: 1 2", new DateOnly(2024, 2, 1)), (Show(log.Series()), log.Summary.Last));
        Assert.Contains("notes.pdf", log.Summary.Notes[0]);
    }

    [Theory]
    [InlineData(1, "jam: 1 2; tea: 3 4")]
    [InlineData(3, "default: 1 2 3 4")]
    public void Files_without_a_key_are_items_only_if_they_cover_the_same_time(int start, string expected)
    {
        using var log = Log.Open([
            Write("week,sold\n1,1\n2,2", "jam.csv"),
            Write($"week,sold\n{start},3\n{start + 1},4", "tea.csv"),
        ]);
        Assert.Equal(expected, Show(log.Series()));
    }
}
