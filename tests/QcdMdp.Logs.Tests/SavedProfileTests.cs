using QcdMdp.Logs.Stock;

namespace QcdMdp.Logs.Tests;

public sealed class SavedProfileTests : LogTest
{
    private const string TwoQuantities = "date,item,Quantity,Units|13/02/2024,a,6,11|14/02/2024,a,9,2";

    private string Profile => Path.Combine(Folder, "shop.profile.json");

    [Fact]
    public void The_next_export_needs_no_answer_even_for_what_it_cannot_show_itself()
    {
        Save(TwoQuantities, new() { Demand = "Units" });

        using var next = Open(
            "date,item,Quantity,Units|01/03/2024,b,1,7|02/03/2024,b,1,8",
            new() { Profile = Profile }
        );

        Assert.Equal(("b: 7 8", new DateOnly(2024, 3, 1)), (Show(next.Series()), next.Summary.First));
        Assert.Empty(next.Summary.Notes);
    }

    [Theory]
    [InlineData(LogLayout.Transitions)]
    [InlineData(LogLayout.Ledger)]
    [InlineData(LogLayout.Sales)]
    [InlineData(LogLayout.Transactions)]
    [InlineData(LogLayout.ItemsDown)]
    [InlineData(LogLayout.ItemsAcross)]
    public void Every_layout_is_read_the_same_by_its_profile(LogLayout layout)
    {
        var rows = SampleShop
            .Rows(layout)
            .Select(row => string.Join(';', row.Select(cell => cell is DateTime day ? $"{day:s}" : cell)));
        Save(string.Join('|', rows), new());

        using var log = Open(string.Join('|', rows), new() { Profile = Profile });

        Assert.Equal((layout, "Crème, brûlée: 2 0 1 3; tea: 1 2 2 1"), (log.Layout, Show(log.Series())));
    }

    [Fact]
    public void A_stored_profile_of_version_2_still_answers_for_its_log_and_its_stock_list()
    {
        var stored = SeasonalFixture.Stored("v2-reading.profile.json");
        var list = Write("item,Stock,Blocked zz,Qq\na,10,3,7\n", "stock.csv");

        using var log = Open(
            "date,item,Quantity,Units,Kind,zq|01/03/2024,a,6,11,Z1,x|02/03/2024,a,9,2,Z1,y|02/03/2024,a,4,4,Z2,y",
            new() { Profile = stored }
        );
        var level = Assert.Single(StockList.Read(list, ["a"], new() { Profile = stored }).Levels);

        Assert.Equal(("a: 11 2", 10, 3), (Show(log.Series()), level.OnHand, level.Unavailable));
    }

    [Fact]
    public void The_periods_of_a_wide_table_may_change()
    {
        Save("item,2024-01,2024-02|a,1,2", new());

        using var next = Open("item,2024-02,2024-03|a,2,5", new() { Profile = Profile });

        Assert.Equal("a: 2 5", Show(next.Series()));
        Assert.Empty(next.Summary.Notes);
    }

    [Fact]
    public void Every_flag_is_kept_and_one_that_is_given_comes_first()
    {
        var options = new LogOptions
        {
            Demand = "Units",
            Unit = 0.5,
            EmptyDays = EmptyDays.Closed,
            SalesSign = SalesSign.Positive,
            Period = LogPeriod.Day,
            DayStarts = new(5, 30),
            Layout = LogLayout.Transactions,
            DateOrder = DateOrder.DayFirst,
            DecimalComma = false,
            Encoding = "utf-8",
            BlankIsZero = true,
            Profile = "none",
        };
        const string Lines = "date,item,Quantity,Units|13/02/2024 09:00,a,6,11|14/02/2024 09:00,a,9,2";
        Save(Lines, options);

        using var same = Open(Lines, new() { Profile = Profile });
        using var other = Open(Lines, new() { Profile = Profile, Demand = "Quantity" });

        Assert.Equal(options, same.Options with { Where = null, Ignore = null, Saved = null });
        Assert.Equal(("a: 22 4", "a: 12 18"), (Show(same.Series()), Show(other.Series())));
    }

    [Fact]
    public void A_column_that_is_gone_stops_the_reading_and_one_that_is_new_is_noted()
    {
        Save(TwoQuantities, new() { Demand = "Units" });

        var refusal = Refusal("date,item,Quantity,Pieces|15/02/2024,a,6,11", new() { Profile = Profile });
        using var wider = Open("date,Shop,item,Units|15/02/2024,n,a,11", new() { Profile = Profile });

        Assert.Contains("It has no 'Units', and it has gained 'Pieces'", refusal);
        Assert.Contains("New: 'Shop'. Gone: 'Quantity'.", Assert.Single(wider.Summary.Notes));
    }

    [Fact]
    public void A_kind_of_row_that_the_profile_has_not_seen_is_asked_about()
    {
        const string Lines = "date,item,zq,qty|2024-03-04,a,S,2|2024-03-04,a,E,50|2024-03-05,a,S,3";
        Save(Lines, new() { Key = ["item"], Where = ["zq=S"] });

        var offered = Offered(Lines + "|2024-03-05,a,V,4", new() { Profile = Profile });

        Assert.Equal(["a: 2 3", "a: 2 7"], offered.Values);
    }

    [Fact]
    public void A_name_still_stands_in_for_a_blank_code()
    {
        const string Lines = "invoice,date,sku,product name,qty|1,2024-03-04,A1,Tea,2|2,2024-03-04,,Jam,3";
        Save(Lines, new());

        using var log = Open(Lines, new() { Profile = Profile });

        Assert.Equal("A1: 2; Jam: 3", Show(log.Series()));
    }

    [Theory]
    [InlineData("date,item,qty")]
    [InlineData("""{ "version": 1, "name": "till", "time": "a", "item": "b", "quantity": "c" }""")]
    public void Another_file_is_never_replaced(string text)
    {
        File.WriteAllText(Profile, text);

        var refusal = Assert.Throws<LogException>(() => Save(TwoQuantities, new() { Demand = "Units" }));

        Assert.Contains("is not a saved profile", refusal.Message);
        Assert.Equal(text, File.ReadAllText(Profile));
    }

    [Theory]
    [InlineData("""{ "version": 2 }""", "log is missing")]
    [InlineData("""{ "version": 2, "log": { "demnd": "x" } }""", "Did you mean 'demand'?")]
    [InlineData("""{ "version": 2, "log": { "unit": "some" } }""", "log.unit holds \"some\"")]
    public void A_fault_is_named_by_its_field(string text, string cure) =>
        Assert.Contains(cure, Refusal(TwoQuantities, new() { Profile = Write(text, "faulty.json") }));

    [Fact]
    public void A_stock_column_that_is_not_understood_is_asked_about_once()
    {
        var list = Write("sku,on hand,Quarantined\na,100,90\nb,5,0");
        Save(TwoQuantities, new() { Demand = "Units" });

        var question = Assert.Throws<LogException>(() => StockList.Read(list, ["a", "b"]));
        StockList.Read(list, ["a", "b"], question.Readings[0].StockOptions).SaveProfile(Profile);
        var next = StockList.Read(Write("sku,on hand,Quarantined\na,40,3"), ["a"], new() { Profile = Profile });

        Assert.Equal(
            [
                ("--unavailable \"Quarantined\"", 15),
                ("--on-order \"Quarantined\"", 195),
                ("--stock-ignore \"Quarantined\"", 105L),
            ],
            question.Readings.Select(reading => (reading.Flags, reading.Units))
        );
        Assert.Equal(3, Assert.Single(next.Levels).Unavailable);
        using var log = Open(TwoQuantities, new() { Profile = Profile });
        Assert.Equal("a: 11 2", Show(log.Series()));
    }

    private void Save(string lines, LogOptions options)
    {
        using var log = Open(lines, options);
        log.SaveProfile(Profile);
    }
}
