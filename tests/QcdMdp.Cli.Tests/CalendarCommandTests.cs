using System.Text.Json.Nodes;
using ClosedXML.Excel;

namespace QcdMdp.Cli.Tests;

public sealed class CalendarCommandTests : IDisposable
{
    private const string Sales = "config/logs/drinks-sales.csv";
    private const string Calendar = "config/logs/drinks-calendar.csv";

    private static readonly string[] Terms =
    [
        "--fill-rate",
        "0.95",
        "--review-period",
        "7",
        "--drivers",
        "price,promo",
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_worker_decides_the_same_from_a_history_and_from_events()
    {
        var fitted = _folder.Write(
            "fitted.json",
            (await QcdmdpAsync(0, ["fit", Sales, .. Terms, "--calendar", Calendar])).Output
        );
        var advice = JsonNode.Parse((await OrderAsync(0, Calendar)).Output).AsArray();
        var requests = advice.Select(line => $$"""{"key":"{{line["key"]}}","step":0,"state":{{line["onHand"]}}}""");
        string[] events =
        [
            """{"key":"cola","time":"2026-09-14T08:00:00Z","event":"receipt","quantity":400}""",
            """{"key":"cola","time":"2026-09-14T09:00:00Z","event":"sale","quantity":54}""",
            """{"time":"2026-09-15T00:00:00Z","event":"tick"}""",
        ];

        var decisions = await DecideAsync(requests, "--scenario", fitted, "--history", Sales);
        var byEvents = await DecideAsync(events, "--scenario", fitted, "--history", Sales, "--period", "day");

        Assert.Equal(
            advice.Select(line => ((int)line["order"], (double?)line["forecast"])),
            decisions.Select(decision => (decision.Action, decision.Forecast))
        );

        // The sample's cola sells 30 a day, 0.9 of that on a Tuesday, and twice as much on promotion.
        Assert.Equal(54, byEvents[0].Forecast.Value, tolerance: 6);
    }

    [Fact]
    public async Task A_workbook_gives_what_its_text_does_and_doubts_are_told()
    {
        using var workbook = new XLWorkbook();
        workbook
            .AddWorksheet()
            .FirstCell()
            .InsertData(
                new object[][]
                {
                    ["Date", "Item", "Promo"],
                    [new DateTime(2026, 9, 14), "cola", true],
                    [new DateTime(2026, 9, 15), "kola", 1],
                }
            );
        workbook.SaveAs(_folder["plan.xlsx"]);

        var fromWorkbook = await OrderAsync(0, _folder["plan.xlsx"]);
        var fromText = await OrderAsync(0, _folder.Write("plan.csv", "date,item,promo\n2026-09-14,cola,1\n"));

        Assert.Equal(fromText.Output, fromWorkbook.Output);
        Assert.Contains("1 unknown item, whose rows do nothing: 'kola'. Did you mean 'cola'?", fromWorkbook.Error);
        Assert.Contains("The calendar has no column for 'price'", fromWorkbook.Error);
        Assert.Contains("The calendar ends on 2026-09-15, but the order covers up to 2026-09-20.", fromWorkbook.Error);
    }

    [Fact]
    public async Task A_driver_that_is_nowhere_is_refused()
    {
        var run = await QcdmdpAsync(2, "fit", Sales, "--drivers", "prmo");

        Assert.Contains("'prmo' is a column neither of the log nor of a calendar. Did you mean 'Promo'?", run.Error);
    }

    private static Task<Running> OrderAsync(int exitCode, string calendar) =>
        QcdmdpAsync(
            exitCode,
            ["order", Sales, "--stock", "config/logs/drinks-stock.csv", .. Terms, "--calendar", calendar, "--json"]
        );

    private static async Task<Decision[]> DecideAsync(IEnumerable<string> messages, params string[] arguments)
    {
        using var worker = Qcdmdp(["run", "--source", "stdin", .. arguments]);
        await worker.Input.WriteLineAsync(string.Join('\n', messages));
        return ReferenceTrace.Decisions((await worker.EndsAsync(0)).Output);
    }
}
