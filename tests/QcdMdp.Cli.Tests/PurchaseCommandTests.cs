using System.Text.Json.Nodes;
using ClosedXML.Excel;

namespace QcdMdp.Cli.Tests;

/// <summary>An order by supplier. The log ends on Thursday 26 February 2026, so the order is a Friday's.</summary>
public sealed class PurchaseCommandTests : IDisposable
{
    private const string Costs = "--holding-cost 0.05 --shortage-cost 6";

    private readonly TempFolder _folder = new();
    private string _said;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_supplier_whose_day_it_is_gets_an_order_that_lasts_until_its_next_delivery()
    {
        var lines = await OrderAsync(
            "item,onHand,onOrder,Preferred vendor,Cost "
                + "price,leadTime|a,0,0,Mill,2,|b,0,0,dairy,3,|c,0,0,Mill,1.5,1|d,0,0,Farm,1,",
            "--fill-rate 0.95 --review-period 7",
            "supplier,leadTime,orderDays|Mill,3,\"Tue, Fri\"|Dairy,2,Fridays|Farm,1,Montag"
        );

        Assert.Equal(("Mill", 3 + 4, "2026-03-02"), Terms(lines["a"]));
        Assert.Equal(("Dairy", 2 + 7, "2026-03-01"), Terms(lines["b"]));
        Assert.Equal(("Mill", 1 + 4, "2026-02-28"), Terms(lines["c"]));
        Assert.Equal(("Farm", 1 + 3, null), Terms(lines["d"]));
        Assert.InRange(Units(lines["a"]), 0.95 * 4 * 10, 1.3 * 4 * 10);
        Assert.Equal(2.0 * Units(lines["a"]), (double)lines["a"]["value"]);
        Assert.Equal(0, Units(lines["d"]));
        Assert.EndsWith("it is next ordered on Monday 2 March", (string)lines["d"]["reason"]);
        Assert.Contains("run out before a later order", $"{lines["d"]["check"]}");

        static (string, int, string) Terms(JsonNode line) =>
            ((string)line["supplier"], (int)line["periodsCovered"], (string)line["arrives"]);
    }

    [Fact]
    public async Task A_minimum_is_reached_with_what_sells_soonest_and_in_whole_packs()
    {
        const string Stock = "item,onHand,supplier,unitCost,packSize|a,0,Mill,2,6|slow,0,Mill,2,1";
        var free = await OrderAsync(Stock, Costs, "supplier,orderDays|Mill,Friday");

        var lines = await OrderAsync(Stock, Costs, "supplier,orderDays,minimumValue|Mill,Friday,300");

        Assert.InRange(lines.Values.Sum(line => (double)line["value"]), 300, 312);
        Assert.Equal(0, Units(lines["a"]) % 6);
        Assert.True(Units(lines["a"]) - Units(free["a"]) > 5 * (Units(lines["slow"]) - Units(free["slow"])));
        Assert.Contains("to reach its minimum of 300.00. That costs less than waiting until Friday 6 March.", _said);
    }

    [Theory]
    [InlineData("item,onHand,supplier|a,0,Mill")]
    [InlineData("item,onHand,supplier,unitCost|a,0,Mill,|b,0,Mill,1")]
    public async Task A_minimum_that_cannot_be_checked_for_lack_of_costs_gets_a_warning(string stock)
    {
        var lines = await OrderAsync(stock, Costs, "supplier,orderDays,minimumValue|Mill,Friday,5000");

        Assert.Contains("'Mill' may be under its minimum of 5,000.00.", _said);
        Assert.InRange(Units(lines["a"]), 7 * 10, 2 * 7 * 10);
    }

    [Theory]
    [InlineData(Costs)]
    [InlineData("--fill-rate 0.95")]
    public async Task A_small_need_waits_for_the_next_day_if_that_is_cheaper(string aim)
    {
        var lines = await OrderAsync(
            "item,onHand,supplier,unitCost|a,62,Mill,2",
            aim,
            "supplier,orderDays,minimumValue|Mill,Friday,5000"
        );

        Assert.Equal(0, Units(lines["a"]));
        Assert.Contains("'Mill' waits until Friday 6 March", _said);
    }

    [Fact]
    public async Task A_fill_rate_is_not_given_up_to_save_a_few_days_of_stock()
    {
        var lines = await OrderAsync(
            "item,onHand,supplier,unitCost|a,0,Mill,2",
            "--fill-rate 0.95",
            "supplier,orderDays,minimumValue|Mill,Friday,400"
        );

        Assert.Equal(200, Units(lines["a"]));
    }

    [Fact]
    public async Task A_budget_drops_what_earns_least_for_its_price_and_says_what_that_gives_up()
    {
        var lines = await OrderAsync(
            "item,onHand,unitCost,minimumOrder|a,0,1,0|b,0,5,12",
            $"{Costs} --review-period 7 --budget 110"
        );

        Assert.InRange(Units(lines["a"]), 50, 110);
        Assert.True(Units(lines["b"]) is 0 or >= 12);
        Assert.InRange(lines.Values.Sum(line => (double)line["value"]), 60, 110);
        Assert.Contains("for the budget", (string)lines["b"]["reason"]);
        Assert.Matches(@"should serve [45]\d\.\d% of demand in place of (8|9)\d\.\d%", _said);
    }

    [Fact]
    public async Task A_successor_has_the_sales_and_the_stock_of_all_before_it()
    {
        const string Aim = "--fill-rate 0.95 --review-period 7";
        var alone = await OrderAsync("item,onHand|a,25", Aim);

        var lines = await OrderAsync("item,onHand,active,replaces|a,20,no,|a2,3,yes,a|a3,2,yes,a2", Aim);

        Assert.Equal((Units(alone["a"]), 2), (Units(lines["a3"]), (int)lines["a3"]["onHand"]));
        Assert.Equal(
            (0, "replaced by a3, which counts its stock"),
            (Units(lines["a2"]), (string)lines["a2"]["reason"])
        );
    }

    [Theory]
    [InlineData("item,onHand,replaces|a,1,b|b,1,a", null, "", "replaces itself")]
    [InlineData("item,onHand,replaces|b,1,a|c,1,a", null, "", "Both 'b' and 'c' replace 'a'")]
    [InlineData("item,onHand|a,1", null, " --budget 5", "--budget needs the cost")]
    [InlineData("item,onHand,reviewDay|a,1,payday", null, "", "line 2: reviewDay is 'payday'")]
    [InlineData("item,onHand,supplier|a,1,Mill", "supplier,leadTime|Mill,1.5", "", "line 2: leadTime is '1.5'")]
    [InlineData(
        "item,onHand,supplier|a,1,Mill",
        "supplier,minimumValue|Mill,1|MILL,2",
        "",
        "line 3: 'MILL' is on an earlier line"
    )]
    public async Task What_cannot_be_right_is_refused_with_its_place(
        string stock,
        string suppliers,
        string flags,
        string cause
    )
    {
        var run = await QcdmdpAsync(2, Command(stock, $"--fill-rate 0.9{flags}", suppliers));

        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public async Task The_workbook_has_a_legal_sheet_for_each_supplier_whose_name_stays_text()
    {
        var book = _folder["order.xlsx"];
        var lines = await OrderAsync(
            "item,onHand,supplier,unitCost|a,0,=1+1,2|b,0,<script>,2|c,0,a/b:c,2|d,0,A?B*C,2|slow,0,notes,2",
            $"--fill-rate 0.95 --out {book}"
        );

        using var workbook = new XLWorkbook(book);

        Assert.Equal(
            ["Order", "Notes", "<script>", "=1+1", "a b c", "A B C (2)", "notes (2)"],
            workbook.Worksheets.Select(sheet => sheet.Name)
        );
        var row = workbook.Worksheet("=1+1").Row(2);
        Assert.Equal(("=1+1", false), (row.Cell(1).GetText(), row.Cell(1).HasFormula));
        Assert.Equal(
            (Units(lines["a"]), 2.0 * Units(lines["a"])),
            (row.Cell(5).GetValue<int>(), row.Cell(7).GetDouble())
        );
    }

    [Fact]
    public async Task The_order_is_the_same_on_any_number_of_threads()
    {
        var command = Command(
            "item,onHand,supplier,unitCost|a,0,M,2|b,9,M,3|c,0,N,1|d,4,N,7|slow,0,N,2",
            $"{Costs} --budget 150",
            "supplier,minimumValue|M,60|N,90"
        );
        Task<Running> OnCores(string cores) =>
            new Running("dotnet", [Program, .. command], folder: null, ("DOTNET_PROCESSOR_COUNT", cores)).EndsAsync(0);

        Assert.Equal((await OnCores("1")).Output, (await OnCores("7")).Output);
    }

    private static int Units(JsonNode line) => (int)line["order"];

    private async Task<Dictionary<string, JsonNode>> OrderAsync(string stock, string flags, string suppliers = null)
    {
        var run = await QcdmdpAsync(0, Command(stock, flags, suppliers));
        _said = run.Error;
        return JsonNode.Parse(run.Output).AsArray().ToDictionary(line => (string)line["key"]);
    }

    // The items a to d sell 10 a day, and the slow one a unit in four days.
    private string[] Command(string stock, string flags, string suppliers)
    {
        int[] ripple = [0, 3, -2, 1, -4, 2, -1, 4, -3];
        var sales = Enumerable
            .Range(0, 90)
            .SelectMany(day =>
                "abcd"
                    .Select((item, index) => $"{item},{10 + ripple[(day + (2 * index)) % ripple.Length]}")
                    .Append($"slow,{(day % 4 == 0 ? 1 : 0)}")
                    .Select(row => $"{new DateOnly(2026, 2, 26).AddDays(day - 89):O},{row}")
            );
        string[] list = suppliers is null
            ? []
            : ["--suppliers", _folder.Write("suppliers.csv", suppliers.Replace('|', '\n'))];
        return
        [
            "order",
            _folder.Write("log.csv", "date,item,sold\n" + string.Join('\n', sales)),
            "--stock",
            _folder.Write("stock.csv", stock.Replace('|', '\n')),
            .. list,
            .. flags.Split(' '),
            "--json",
        ];
    }
}
