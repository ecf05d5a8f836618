using System.Text.Json.Nodes;
using ClosedXML.Excel;

namespace QcdMdp.Cli.Tests;

public sealed class OrderCommandTests : IDisposable
{
    private const string Sales = "config/logs/shop-sales.csv";
    private const string Stock = "config/logs/shop-stock.csv";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--holding-cost 1 --shortage-cost 9")]
    [InlineData("--holding-cost 1 --shortage-cost 20 --lead-time 2 --pack-size 6 --order-cost 30")]
    [InlineData("--fill-rate 0.95 --review-period 7 --lead-time 3 --shelf-life 30")]
    public async Task It_orders_what_the_service_decides_after_the_same_history(string terms)
    {
        LongTests.SkipUnlessAsked();
        var fitted = _folder.Write("fitted.json", (await QcdmdpAsync(0, ["fit", Sales, .. terms.Split(' ')])).Output);
        var rows = File.ReadLines(Repository.File(Sales))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToLookup(row => row[1]);
        var stock = _folder.Write(
            "stock.csv",
            "key,onHand,due1,due2\n" + string.Concat(rows.Select(item => $"{item.Key},5,0,8\n"))
        );
        static string Day(string[] row, int index) =>
            $$"""{"key":"{{row[1]}}","step":{{index + 1}},"state":0,"action":0,"nextState":0,"time":"{{row[0]}}","""
            + $$""" "demand":{{row[2]}},"inStock":{{(row[3] == "yes" ? "true" : "false")}}}""";
        static string Request(string key, int step) => $$"""{"key":"{{key}}","step":{{step}},"state":5,"due":[0,8]}""";

        var order = await QcdmdpAsync(0, ["order", Sales, "--stock", stock, "--json", .. terms.Split(' ')]);
        var byMessages = await DecideAsync(
            [.. rows.SelectMany(item => item.Select(Day)), .. rows.Select(item => Request(item.Key, item.Count()))],
            "--scenario",
            fitted
        );
        var byHistory = await DecideAsync(
            [.. rows.Select(item => Request(item.Key, step: 0))],
            "--scenario",
            fitted,
            "--history",
            Sales
        );

        var advice = JsonNode
            .Parse(order.Output)
            .AsArray()
            .Select(line => ((string)line["key"], (int)line["order"], (int?)line["upTo"], (double?)line["forecast"]))
            .ToList();
        static (string, int, int?, double?) Advice(Decision next) => (next.Key, next.Action, next.UpTo, next.Forecast);
        Assert.Equal(advice, byMessages[^rows.Count..].Select(Advice));
        Assert.Equal(advice, byHistory.Select(Advice));
    }

    [Fact]
    public async Task The_sample_gives_an_order_with_its_reasons()
    {
        var run = await QcdmdpAsync(0, "order", Sales, "--stock", Stock, "--fill-rate", "0.95", "--review-period", "7");

        var lines = run.Output.Split('\n');
        Assert.StartsWith("key,order,onHand,onOrder,upTo,forecast,", lines[0]);

        // The sample's cold brew goes from 12 to 26 a day on 6 May. With 30 in stock and two days to wait, a week takes
        // 182, in packs of 24.
        Assert.Matches("^CF-140,(168|192|216),30,0,.*up from 12 to 26 a day since 6 May", lines[3]);
        Assert.Matches("^SW-520,.*sold out for 5 days", lines[11]);
        Assert.Matches("^TE-260,[1-9].*a new item", lines[12]);
        Assert.Contains("taken as new: TE-260.", run.Error);
        Assert.Contains("The log ended long ago", run.Error);
    }

    [Theory]
    [InlineData("due1", 0)]
    [InlineData("due5", 10)]
    public async Task Only_what_arrives_in_time_counts_towards_the_order(string column, int leastOrder)
    {
        var run = await OrderAsync(DailySales(_ => true), $"key,onHand,{column}\nA,0,500\n", "--json");

        Assert.InRange((int)JsonNode.Parse(run.Output)[0]["order"], leastOrder, 2 * leastOrder);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(2, 10, 40)]
    public async Task A_lead_time_in_weeks_is_waited_for(int weeks, int leastOrder, int mostOrder)
    {
        // At 10 a day, 100 units are ample for today, and gone before two weeks have passed.
        var run = await OrderAsync(DailySales(_ => true), $"key,onHand,Lead time (weeks)\nA,100,{weeks}\n", "--json");

        Assert.InRange((int)JsonNode.Parse(run.Output)[0]["order"], leastOrder, mostOrder);
    }

    [Theory]
    [InlineData("Délai", "If it is the setting leadTime")]
    [InlineData("VPE", "If it is the setting packSize")]
    [InlineData("MOQ", "If it is the setting minimumOrder")]
    [InlineData("Incoming", "Units are on order, but there is no lead time")]
    public async Task A_column_that_would_change_the_order_is_not_passed_over_in_silence(string column, string warning)
    {
        var run = await OrderAsync(DailySales(_ => true), $"key,onHand,{column}\nA,0,2\n");

        Assert.Contains(warning, run.Error);
    }

    [Fact]
    public async Task Codes_with_a_decimal_point_are_items()
    {
        var sales = DailySales(_ => true);
        var log = sales.Replace(",A,", ",1.10,") + sales.Split('\n', 2)[1].Replace(",A,10", ",1.1,50");

        var run = await OrderAsync(log, "key,onHand\n1.10,0\n1.1,0\n", "--json");

        Assert.Equal(
            [10, 50],
            JsonNode.Parse(run.Output).AsArray().Select(line => Math.Round((double)line["forecast"]))
        );
    }

    [Fact]
    public async Task A_log_without_weekends_says_that_a_week_is_five_periods()
    {
        var weekdays = DailySales(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));

        var run = await OrderAsync(weekdays, "key,onHand\nA,0\n", "--review-period", "7");

        Assert.Contains("Give a week as 5.", run.Error);
    }

    [Fact]
    public async Task A_ledger_needs_no_stock_list_and_agrees_with_its_replay()
    {
        string[] arguments = ["config/logs/ledger.csv", "--scenario", "config/adaptive.json"];
        var fitted = _folder.Write("fitted.json", (await QcdmdpAsync(0, ["fit", .. arguments])).Output);

        var order = await QcdmdpAsync(0, ["order", .. arguments, "--json"]);
        var replay = await QcdmdpAsync(0, "replay", arguments[0], "--scenario", fitted);

        Assert.Equal(
            ReferenceTrace.Decisions(replay.Output)[^4..].Select(last => (last.Key, last.State, last.Action)),
            JsonNode
                .Parse(order.Output)
                .AsArray()
                .Select(line => ((string)line["key"], (int)line["onHand"], (int)line["order"]))
        );
    }

    [Fact]
    public async Task Names_stay_text_and_an_item_with_no_stock_is_listed()
    {
        var log = _folder.Write("log.csv", "sku,W1,W2,W3\n=1+1,4,5,6\n<script>,1,2,1\nforgotten,3,3,3\n");
        var stock = _folder.Write("stock.csv", "sku,name,onHand\n=1+1,@SUM(A1),0\n<script>,,0\n");

        var run = await QcdmdpAsync(
            0,
            "order",
            log,
            "--stock",
            stock,
            "--fill-rate",
            "0.9",
            "--out",
            _folder["o.xlsx"]
        );

        Assert.Matches(@"\n'=1\+1,.*,'@SUM\(A1\),.*\n<script>,", run.Output);
        Assert.Contains("no advice for 1 item, for which the stock list has no stock: forgotten.", run.Error);
        using var workbook = new XLWorkbook(_folder["o.xlsx"]);
        var sheet = workbook.Worksheet("Order");
        Assert.DoesNotContain(sheet.CellsUsed(), cell => cell.HasFormula);
        Assert.Equal(["key", "=1+1", "<script>"], sheet.Column(1).CellsUsed().Select(cell => cell.GetText()));
        Assert.Equal(XLDataType.Number, sheet.Cell("B2").DataType);
        Assert.Contains(workbook.Worksheet("Notes").CellsUsed(), cell => cell.GetText().Contains("forgotten"));
    }

    [Fact]
    public async Task Events_after_a_history_get_good_advice_on_their_first_day()
    {
        string[] events =
        [
            """{"key":"MK-302","time":"2026-06-15T08:00:00Z","event":"count","quantity":25}""",
            """{"key":"MK-302","time":"2026-06-15T09:00:00Z","event":"sale","quantity":24}""",
        ];

        var decisions = await DecideAsync(
            events,
            "--scenario",
            "config/adaptive.json",
            "--period",
            "day",
            "--history",
            Sales
        );

        // The sample's milk sells 24 on a Tuesday.
        Assert.Equal(1, Assert.Single(decisions).Step);
        Assert.Equal(24, decisions[0].Forecast.Value, 3.0);
    }

    [Theory]
    [InlineData($"{Sales} --fill-rate 0.9", "The log has sales but no stock. Give --stock")]
    [InlineData($"{Sales} --stock {Stock}", "needs your costs or your aim")]
    [InlineData($"{Sales} --stock {Stock} --fill-rate 95", "--fill-rate is '95'")]
    [InlineData($"{Sales} --stock {Stock} --fill-rate 0.9 --out order.pdf", "must end in .xlsx or .csv")]
    [InlineData($"{Sales} --stock {Stock} --fill-rate 0.9 --out {Stock}", "also an input")]
    public async Task What_is_missing_is_named(string arguments, string problem) =>
        Assert.Contains(problem, (await QcdmdpAsync(2, ["order", .. arguments.Split(' ')])).Error);

    private static async Task<Decision[]> DecideAsync(string[] messages, params string[] arguments)
    {
        using var worker = Qcdmdp(["run", "--source", "stdin", .. arguments]);
        await worker.Input.WriteLineAsync(string.Join('\n', messages));
        return ReferenceTrace.Decisions((await worker.EndsAsync(0)).Output);
    }

    /// <summary>Item A sells 10 on each chosen day of twelve weeks.</summary>
    private static string DailySales(Func<DateOnly, bool> isOpen)
    {
        var days = Enumerable.Range(0, 84).Select(new DateOnly(2025, 1, 6).AddDays).Where(isOpen);
        return "date,sku,qty\n" + string.Concat(days.Select(day => $"{day:O},A,10\n"));
    }

    private Task<Running> OrderAsync(string log, string stock, params string[] more) =>
        QcdmdpAsync(
            0,
            [
                "order",
                _folder.Write("log.csv", log),
                "--stock",
                _folder.Write("stock.csv", stock),
                "--fill-rate",
                "0.95",
                .. more,
            ]
        );

    [Fact]
    public async Task An_item_with_a_row_that_could_not_be_read_is_marked()
    {
        var days = Enumerable
            .Range(1, 28)
            .Select(day => $"2026-02-{day:00},tea,5\n2026-02-{day:00},jam,{(day == 9 ? "lots" : "5")}\n");
        var log = _folder.Write("log.csv", "date,item,sold\n" + string.Concat(days));
        var stock = _folder.Write("stock.csv", "item,onHand\ntea,2\njam,2\n");

        var order = await QcdmdpAsync(0, ["order", log, "--stock", stock, "--fill-rate", "0.95", "--json"]);

        var checks = JsonNode.Parse(order.Output).AsArray().Select(line => line["check"].AsArray()).ToList();
        Assert.Empty(checks[0]);
        Assert.StartsWith("1 row of it in the log could not be read", (string)Assert.Single(checks[1]));
    }
}
