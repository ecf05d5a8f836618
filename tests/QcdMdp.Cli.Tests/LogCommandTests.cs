using System.Text.Json.Nodes;

namespace QcdMdp.Cli.Tests;

public sealed class LogCommandTests : IDisposable
{
    private static readonly string[] Costs = ["--holding-cost", "1", "--shortage-cost", "9"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(ReferenceTrace.Names), MemberType = typeof(ReferenceTrace))]
    public async Task Replay_matches_the_reference_trace(string name)
    {
        var trace = ReferenceTrace.Named(name);
        var log = _folder.Write("log.jsonl", trace.JsonLines);
        var scenario = _folder.Write("s.json", trace.ScenarioJson);

        var run = await QcdmdpAsync(0, "replay", log, "--scenario", scenario);

        trace.AssertMatches(ReferenceTrace.Decisions(run.Output));
    }

    [Fact]
    public async Task Rejected_rows_are_named_by_line_and_strict_makes_them_fatal()
    {
        var log = _folder.Write("log.csv", "key,step,state,action,nextState\na,1,0,5,3\na,2,99,0,3\na,3,3,2,9\n");

        var run = await QcdmdpAsync(0, "replay", log, "--scenario", "config/shop.json");

        Assert.Equal([1, 3], ReferenceTrace.Decisions(run.Output).Select(decision => decision.Step));
        Assert.Contains("line 3: Key 'a', step 2: state is 99", run.Error);
        Assert.Contains("(3, 2, 9) is impossible", run.Error);

        var strictRun = await QcdmdpAsync(2, "replay", log, "--scenario", "config/shop.json", "--strict");
        Assert.Contains("line 3", strictRun.Error);
    }

    [Fact]
    public async Task A_ledger_replays_to_the_decisions_of_its_true_transitions()
    {
        var ledger = _folder.Write(
            "ledger.csv",
            """
            year,month,site,product,opening,ordered,received,issued,adjustment,closing
            2024,4,n,x,1,9,4,5,0,0
            2024,1,n,x,0,9,6,2,0,4
            2024,2,n,x,4,0,1,3,-1,1
            """
        );
        var truth = _folder.Write(
            "truth.csv",
            "key,step,state,action,nextState\nn/x,1,0,6,4\nn/x,2,3,1,1\nn/x,4,1,4,0\n"
        );

        var fromTruth = await QcdmdpAsync(0, "replay", truth, "--scenario", "config/shop.json");
        var fromLedger = await QcdmdpAsync(0, "replay", ledger, "--scenario", "config/shop.json");

        Assert.Equal(3, ReferenceTrace.Decisions(fromTruth.Output).Length);
        Assert.Equal(fromTruth.Output, fromLedger.Output);
    }

    [Fact]
    public async Task With_no_scenario_replay_finds_the_shifts_in_the_sample()
    {
        var run = await QcdmdpAsync(0, "replay", "config/logs/sales.csv");

        var alarms = ReferenceTrace.Decisions(run.Output).Where(decision => decision.Alarm);
        var shifts = alarms.Select(alarm => (alarm.Key, IsRise: alarm.LevelAfter > alarm.LevelBefore));
        Assert.Equal([("croissant", true), ("rye loaf", false)], shifts.Order());
        Assert.Contains("2 changes found", run.Error);
    }

    [Fact]
    public async Task A_key_that_looks_like_a_formula_stays_text_in_every_csv()
    {
        var log = _folder.Write(
            "log.csv",
            """
            date,item,sold
            2025-01-01,=1+1,2
            2025-01-02,=1+1,3
            2025-01-01,"a,""b",2
            2025-01-02,"a,""b",3

            """
        );

        var replay = await QcdmdpAsync(0, "replay", log, "--format", "csv");
        await QcdmdpAsync(0, ["backtest", log, .. Costs, "--warm-up", "1", "--orders", _folder["orders.csv"]]);

        Assert.Contains("\n'=1+1,1,2025-01-01,", replay.Output);
        Assert.Contains("\n\"a,\"\"b\",2,2025-01-02,", replay.Output);
        Assert.StartsWith("key,step,order\n'=1+1,2,", File.ReadAllText(_folder["orders.csv"]));
    }

    [Fact]
    public async Task Inspect_prints_the_contracts_json()
    {
        var log = _folder.Write("log.csv", "sku,W1,W2,W3\na,1,2,3\nb,4,,6\n");

        var run = await QcdmdpAsync(0, "inspect", log, "--json");

        var json = JsonNode.Parse(run.Output);
        Assert.Equal(
            ("items-down", 2, 3, 16, 0),
            (
                (string)json["layout"],
                (int)json["items"],
                (int)json["periods"],
                (int)json["units"],
                (int)json["rejectedRows"]
            )
        );
    }
}
