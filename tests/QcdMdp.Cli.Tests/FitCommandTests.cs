using System.Text.Json.Nodes;

namespace QcdMdp.Cli.Tests;

/// <summary><c>fit</c>, and the fitting and looking back that <c>replay</c> does by itself.</summary>
public sealed class FitCommandTests : IDisposable
{
    private static readonly DateOnly FirstMonday = new(2025, 1, 6);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_fitted_scenario_runs_as_it_is_and_takes_over_a_workers_state()
    {
        var log = DailyLog(days: 140, (level, day) => day % 7 == 5 ? 3 * level : level);
        var fit = await QcdmdpAsync(0, "fit", log, "--holding-cost", "2", "--shortage-cost", "7", "--discount", "0.9");
        string[] worker = ["run", "--source", "stdin", "--state", _folder["state"], "--scenario"];
        using var unfitted = Qcdmdp([.. worker, "config/adaptive.json"]);
        unfitted.Input.Write(string.Concat(Enumerable.Range(0, 4).Select(Sale)));
        await unfitted.EndsAsync(0);

        using var fitted = Qcdmdp([.. worker, _folder.Write("fitted.json", fit.Output)]);
        fitted.Input.Write(Sale(day: 4));
        await fitted.EndsAsync(0);

        var scenario = JsonNode.Parse(fit.Output);
        Assert.Equal((2, 0.9), ((int)scenario["inventory"]["holdingCost"], (double)scenario["discount"]));
        Assert.Contains("on Saturdays", fit.Error);

        // The key has sold 100 a day and has yet to see a Saturday, when the log's items sell three times as much.
        var friday = Assert.Single(ReferenceTrace.Decisions(fitted.Output));
        Assert.InRange(friday.State + friday.Action, 250, 400);

        static string Sale(int day)
        {
            var time = new DateTimeOffset(FirstMonday.AddDays(day), default, default);
            return ReferenceTrace.Line(new Observation("new", day + 1, 5, 100, 5) { Time = time }) + "\n";
        }
    }

    [Fact]
    public async Task A_shop_that_closes_for_three_days_has_no_change_and_its_usual_stock_on_reopening()
    {
        var log = DailyLog(days: 100, (level, day) => day is >= 70 and < 73 ? 0 : level);

        var run = await QcdmdpAsync(0, "replay", log);

        var decisions = ReferenceTrace.Decisions(run.Output);
        int StockAfter(int step) => decisions.Where(next => next.Step == step).Sum(next => next.State + next.Action);
        Assert.Contains("0 changes found", run.Error);
        Assert.Contains(
            "0 lasting shifts, 0 that held long and may be ending, "
                + "0 that lasted and then ended, 0 passing events and 0 unclear",
            run.Error
        );
        Assert.Equal(StockAfter(70), StockAfter(73), 3.0);
    }

    [Fact]
    public async Task A_shop_that_starts_closing_on_Sundays_has_no_change_and_soon_orders_nothing_for_them()
    {
        var log = DailyLog(days: 280, (level, day) => day >= 140 && day % 7 == 6 ? 0 : level);

        var run = await QcdmdpAsync(0, "replay", log, "--changes", _folder["changes.csv"]);

        var decisions = ReferenceTrace.Decisions(run.Output);
        Assert.DoesNotContain(decisions, decision => decision.Alarm);
        Assert.Single(File.ReadAllLines(_folder["changes.csv"]));
        Assert.All(decisions.Where(eve => eve.Step > 168 && eve.Step % 7 == 6), eve => Assert.Equal(0, eve.Action));
    }

    [Fact]
    public async Task Replay_lists_the_changes_by_cost_with_their_verdicts()
    {
        int Sales(int level, int day) =>
            (level, day) switch
            {
                (40, >= 100) => 80,
                (10, >= 50 and < 55) => 50,
                _ => level,
            };

        await QcdmdpAsync(0, "replay", DailyLog(days: 150, Sales), "--changes", _folder["changes.csv"]);

        var rows = File.ReadAllLines(_folder["changes.csv"]).Select(line => line.Split(',')).ToArray();
        Assert.Equal(
            ["key step date periods verdict", "sells-40 101 2025-04-16 50 lasting", "sells-10 51 2025-02-25 5 passing"],
            rows.Select(row => $"{row[0]} {row[1]} {row[2]} {row[5]} {row[6]}")
        );
    }

    [Fact]
    public async Task A_log_with_no_sales_is_refused()
    {
        var log = _folder.Write("log.csv", "sku,W1,W2,W3\na,0,0,0\n");

        Assert.Contains("no sales to learn from", (await QcdmdpAsync(2, "fit", log)).Error);
    }

    /// <summary>Items that sell about 10, 20 and 40 a day, as a function of that level and the day's index.</summary>
    private string DailyLog(int days, Func<int, int, int> salesOf)
    {
        var random = new Random(1);
        var rows =
            from day in Enumerable.Range(0, days)
            from level in new[] { 10, 20, 40 }
            let usual = salesOf(level, day)
            let sold = usual == 0 ? 0 : usual + random.Next(-3, 4)
            select $"{FirstMonday.AddDays(day):yyyy-MM-dd},sells-{level},{sold}";
        return _folder.Write("log.csv", string.Join('\n', rows.Prepend("date,item,sold")));
    }
}
