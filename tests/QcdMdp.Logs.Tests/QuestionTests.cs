namespace QcdMdp.Logs.Tests;

/// <summary>What is asked about a table with several readings, and what needs no asking.</summary>
public sealed class QuestionTests : LogTest
{
    [Fact]
    public void A_question_lists_each_reading_with_its_items_total_and_best_sellers()
    {
        var refusal = Refusal(
            "date,item,Net sales,Footfall count|2024-03-04,a,7,50|2024-03-04,b,1,20|2024-03-05,a,3,60"
        );

        Assert.Contains(
            "--demand \"Net sales\": 2 items, 2 periods from 2024-03-04 to 2024-03-05, 11 units (a 10, b 1)",
            refusal
        );
        Assert.Contains(
            "--demand \"Footfall count\": 2 items, 2 periods from 2024-03-04 to 2024-03-05, 130 units (a 110, b 20)",
            refusal
        );
    }

    [Fact]
    public void An_answer_that_leads_to_another_question_is_followed_to_a_whole_reading()
    {
        var offered = Offered("date,item,Quantity,Units|01/02/2024,a,6,11|02/02/2024,a,9,2");

        Assert.Equal("a: 6 9", offered["--demand \"Quantity\" --date-order day-first"]);
        Assert.Equal("a: 11 2", offered["--demand \"Units\" --date-order day-first"]);
        Assert.Equal(4, offered.Count);
    }

    [Fact]
    public void Of_two_answers_with_one_flag_the_later_is_offered() =>
        Assert.Equal(
            "--where \"x=1\" --key \"b,a\" --where \"x=2\"",
            Answer
                .All(Answer.Key(["a"]), Answer.Where("x", ["1"]), Answer.Key(["b", "a"]), Answer.Where("x", ["2"]))
                .Flags
        );

    [Fact]
    public void A_flag_that_gives_no_sound_reading_is_not_offered()
    {
        var offered = Offered("week,item,Quantity,Units|1,a,6,2000000000|2,a,9,2000000000");

        Assert.Equal("--demand \"Quantity\"", Assert.Single(offered).Key);
    }

    [Fact]
    public void Rivals_that_give_the_same_demand_need_no_question()
    {
        using var log = Open("date,item,Quantity,Units|2024-03-04,a,3,2|2024-03-04,a,1,2|2024-03-05,a,2,2");

        Assert.Equal("a: 4 2", Show(log.Series()));
    }

    [Fact]
    public void A_file_with_no_dates_is_told_so_before_anything_else() =>
        Assert.Contains("no column holds dates", Refusal("Name,Sold,Modifier Sold|Pretzel,73,7|Cookie,72,2"));

    [Theory]
    [InlineData("$(rm x)", "--where 'type=$(rm x)'")]
    [InlineData("it's \"\"x\"\"", "--where 'type=it'\\''s \"x\"'")]
    public void A_cell_in_a_flag_stays_text_in_a_shell(string cell, string flag) =>
        Assert.Contains(
            flag,
            Refusal($"date,item,type,qty|2024-01-01,a,Sale,6|2024-01-02,a,Receipt,9|2024-01-02,a,\"{cell}\",1")
        );

    [Fact]
    public void Columns_that_share_a_header_or_have_a_comma_in_it_can_be_chosen()
    {
        var offered = Offered("week,item,Qty,Qty,\"Qty, total\"|1,a,1,3,5|2,a,2,4,6");

        Assert.Equal(["a: 1 2", "a: 3 4", "a: 5 6"], offered.Values);
        Assert.Equal(["Qty", "column 4", "Qty total"], offered.Keys.Select(flags => flags.Split('"')[1]));
    }

    [Fact]
    public void A_product_that_sounds_like_a_role_does_not_hide_the_others()
    {
        var offered = Offered("date,Mocha,Latte,Take out cup|2024-03-04,6,7,8|2024-03-05,2,1,9");

        Assert.Equal("Latte: 7 1; Mocha: 6 2; Take out cup: 8 9", offered["--layout items-across"]);
    }

    [Fact]
    public void What_a_header_leaves_out_does_not_change_what_it_is()
    {
        using var log = Open("week,item,Units sold excl. returns,Samples issued|1,a,9,4|2,a,30,0");

        Assert.Equal("a: 9 30", Show(log.Series()));
    }

    [Theory]
    [InlineData("Tea [VOID]", "Tea: 5")]
    [InlineData("Tea - cancelled", "Tea: 5")]
    [InlineData("STORNO Tea", "Tea: 5")]
    [InlineData("Void fill", "Tea: 5; Void fill: 2")]
    [InlineData("\"Earbuds, noise-cancelling\"", "Earbuds, noise-cancelling: 2; Tea: 5")]
    public void A_void_may_be_marked_in_the_name(string name, string demand)
    {
        using var log = Open($"invoice,date,item,qty|1,2024-03-04,Tea,5|2,2024-03-04,{name},2");

        Assert.Equal(demand, Show(log.Series()));
    }

    [Theory]
    [InlineData("Tea, Bun;Bun, Tea;Jam, Bun;Tea;Bun, Jam, Tea", true)]
    [InlineData("Cap, Red;Cap, Blue;Hat, Red;Hat, Blue;Hat, Grey", false)]
    public void A_basket_is_no_item(string cells, bool areBaskets)
    {
        var rows = cells.Split(';').Select((cell, row) => $"{row},2024-03-04,\"{cell}\"");

        var refusal = Record.Exception(() => Open("invoice,date,items|" + string.Join('|', rows)).Dispose());

        Assert.Equal(areBaskets, refusal?.Message.Contains("items lists all that each sale held") ?? false);
    }

    [Fact]
    public void A_unit_that_states_its_size_is_counted_in_pieces()
    {
        using var log = Open("date,item,qty,unit|2024-03-04,a,2,Box of 12|2024-03-05,a,5,pcs|2024-03-06,a,1,Dozen");

        Assert.Equal("a: 24 5 12", Show(log.Series()));
        Assert.Contains(log.Summary.Notes, note => note.Contains("'Box of 12' is counted as 12 pieces"));
    }

    [Theory]
    [InlineData("p,q,r,s,u")]
    [InlineData("date,Closing,r,Opening,Intake units")]
    public void A_ledger_is_known_by_its_numbers_under_any_headers(string header)
    {
        int[] stock = [9, 5, 14, 12, 7, 17, 16, 10, 3];
        int[] received = [0, 12, 0, 0, 12, 0, 0, 0];
        var rows = received.Select(
            (units, day) =>
                $"2024-03-0{day + 1},{stock[day + 1]},{stock[day] + units - stock[day + 1]},{stock[day]},{units}"
        );

        using var log = Open($"{header}|" + string.Join('|', rows.Reverse()));

        Assert.Equal((LogLayout.Ledger, "default: 4 3 2 5 2 1 6 7"), (log.Layout, Show(log.Series())));
    }

    [Fact]
    public void A_person_who_works_at_a_site_is_no_site()
    {
        using var log = Open("invoice,date,item,Store manager,qty|1,2024-03-04,Tea,Ann,5|2,2024-03-04,Tea,Bo,2");

        Assert.Equal("Tea: 7", Show(log.Series()));
    }

    [Fact]
    public void A_column_that_is_not_understood_is_named_in_a_note()
    {
        var rows = Enumerable.Range(0, 12).Select(row => $"{row},2024-03-0{1 + (row / 4)},a,{"XYYXY"[row % 5]}q,1");

        using var log = Open("invoice,date,item,zq,qty|" + string.Join('|', rows));

        Assert.Contains(log.Summary.Notes, note => note.StartsWith("zq is not understood", StringComparison.Ordinal));
    }

    [Fact]
    public void Every_term_has_words_and_every_language_file_can_be_read() =>
        Assert.All(Enum.GetValues<Words.Term>(), term => Assert.NotEmpty(Words.Lexicon.Words(term).Spellings));
}
