using System.Text.Json.Nodes;

namespace QcdMdp.Cli.Tests;

/// <summary>The log has 70 days, to 15 March 2026, on each of which A and B sold 10.</summary>
public sealed class SupplierCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Sales =>
        _folder.Write(
            "sales.csv",
            "date,item,sold\n"
                + string.Concat(Enumerable.Range(0, 70).Select(day => $"{Date(day)},A,10\n{Date(day)},B,10\n"))
        );

    // A took 6 days each week, and has one line that was never closed. B has one on its way.
    private string Purchases =>
        _folder.Write(
            "purchases.csv",
            "Item,Vendor,Order Date,Received Date,Qty\n"
                + string.Concat(
                    Enumerable.Range(1, 8).Select(week => $"A,Acme,{Date(7 * week)},{Date((7 * week) + 6)},70\n")
                )
                + $"A,Acme,{Date(0)},,300\nB,Acme,{Date(68)},,300\n"
        );

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Purchases_teach_the_lead_time_and_only_timely_lines_are_counted_on()
    {
        var stock = _folder.Write("stock.csv", "key,onHand\nA,60\nB,60\n");

        var lines = await JsonAsync(
            "order",
            Sales,
            "--stock",
            stock,
            "--purchases",
            Purchases,
            "--fill-rate",
            "0.95",
            "--json"
        );

        Assert.Equal(6, (double)lines[0]["leadTime"], tolerance: 0.5);
        Assert.Equal((300, 300), ((int)lines[0]["overdue"], (int)lines[1]["onOrder"]));
        Assert.InRange((int)lines[0]["order"], 5, 60);
        Assert.Contains("overdue", (string)lines[0]["check"][0]);
        Assert.Equal((0, 0), ((int)lines[1]["overdue"], (int)lines[1]["order"]));
    }

    [Fact]
    public async Task A_fitted_scenario_keeps_the_lead_times()
    {
        var fitted = await JsonAsync("fit", Sales, "--purchases", Purchases, "--fill-rate", "0.95");

        var chances = Scenario.Parse(fitted.ToJsonString()).Items["B"].LeadTimes;

        Assert.InRange(chances[6], 0.6, 0.9);
    }

    [Fact]
    public async Task What_customers_are_owed_is_ordered_too_from_a_list_or_a_ledger()
    {
        var stock = _folder.Write("stock.csv", "key,onHand\nA,-25\nB,0\n");
        var ledger = _folder.Write(
            "ledger.csv",
            "date,item,received,sold,closing\n"
                + string.Concat(Enumerable.Range(0, 70).Select(day => $"{Date(day)},A,10,10,-25\n"))
        );

        var lines = await JsonAsync("order", Sales, "--stock", stock, "--backorders", "--fill-rate", "0.95", "--json");
        var ofLedger = await JsonAsync("order", ledger, "--backorders", "--fill-rate", "0.95", "--json");

        Assert.Equal((-25, -25), ((int)lines[0]["onHand"], (int)ofLedger[0]["onHand"]));
        Assert.Equal(25, (int)lines[0]["order"] - (int)lines[1]["order"]);
        Assert.InRange((int)ofLedger[0]["order"], 35, 38);
    }

    [Fact]
    public async Task A_backtest_takes_uncertain_lead_times_and_each_items_own_terms()
    {
        var terms = _folder.Write("stock.csv", "key,onHand,holdingCost,shortageCost,leadTime\nA,0,1,9,4\nB,0,1,9,4\n");
        async Task<double> CostAsync(params string[] flags) =>
            (double)(await JsonAsync(["backtest", Sales, "--json", .. flags]))["policies"]["adaptive"]["cost"];
        string[] costs = ["--holding-cost", "1", "--shortage-cost", "9"];

        var fixedTime = await CostAsync([.. costs, "--lead-time", "4"]);

        Assert.Equal(fixedTime, await CostAsync("--stock", terms));
        Assert.Equal(fixedTime, await CostAsync([.. costs, "--lead-times", "0,0,0,0,1"]));
        Assert.True(await CostAsync([.. costs, "--lead-times", "0,0,0.3,0,0.3,0,0.3"]) > fixedTime);
    }

    private static string Date(int day) => $"{new DateOnly(2026, 1, 5).AddDays(day):O}";

    private static async Task<JsonNode> JsonAsync(params string[] arguments) =>
        JsonNode.Parse((await QcdmdpAsync(0, arguments)).Output);
}
