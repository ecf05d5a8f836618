using System.Text;
using System.Text.Json.Nodes;

namespace QcdMdp.Cli.Tests;

/// <summary>What the program shows of an export, and what its reading does to the decisions.</summary>
public sealed class ExportCommandTests : IDisposable
{
    private const string Orders = """
        Name,Email,Created at,Lineitem quantity,Lineitem name,Lineitem sku,Billing Name,Cancelled at,Source
        #1,quill@example.com,2025-03-03 09:00:00,2,Mug,M1,Ada Quill,,web
        #2,quill@example.com,2025-03-03 10:00:00,9,Mug,M1,Ada Quill,2025-03-04 08:00:00,web
        #3,quill@example.com,2025-03-04 11:00:00,3,Jug,J1,Ada Quill,,pos
        #3,,2025-03-04 11:00:00,4,Mug,M1,,,
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Inspect_shows_the_system_the_reasons_the_first_rows_and_the_best_sellers()
    {
        var run = await QcdmdpAsync(0, "inspect", _folder.Write("orders.csv", Orders));

        Assert.Contains("Seen as Shopify orders", run.Output);
        Assert.Matches("demand +Lineitem quantity is named by the profile", run.Output);
        Assert.Contains("Email, Billing Name: each is about the customer", run.Output);
        Assert.Matches(@"line 2 +2025-03-03 +2 of M1\s+line 3 +left out: Cancelled at is set", run.Output);
        Assert.Matches(@"Best sellers:\s+6  M1\s+3  J1", run.Output);
    }

    [Theory]
    [InlineData("inspect")]
    [InlineData("inspect --json")]
    [InlineData("replay --report PAGE")]
    [InlineData("backtest --holding-cost 1 --shortage-cost 9 --report PAGE")]
    public async Task Every_command_names_the_system_and_none_names_a_customer(string command)
    {
        var page = _folder.Write("page.html", "");
        var arguments = command.Split(' ').Select(word => word == "PAGE" ? page : word);

        var run = await QcdmdpAsync(0, [.. arguments, _folder.Write("orders.csv", Orders)]);

        var written = run.Output + run.Error + File.ReadAllText(page);
        Assert.Contains("Shopify orders", written);
        Assert.DoesNotContain("quill", written, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task Where_may_be_repeated_and_reaches_every_line_of_an_order()
    {
        var log = _folder.Write("orders.csv", Orders);

        var run = await QcdmdpAsync(
            0,
            "inspect",
            "--where",
            "Source=pos",
            "--where",
            "Lineitem sku!=J1",
            log,
            "--json"
        );

        Assert.Equal(4, (int)JsonNode.Parse(run.Output)["units"]);
    }

    [Fact]
    public async Task Two_plausible_readings_end_in_exit_code_2_and_either_flag_settles_it()
    {
        var log = _folder.Write("log.csv", "date,item,Quantity,Units\n2025-01-06,a,0.6,11\n2025-01-07,a,1.2,10\n");

        var refused = await QcdmdpAsync(2, "inspect", log);
        var settled = await QcdmdpAsync(0, "inspect", log, "--demand", "Quantity", "--unit", "0.1", "--json");

        Assert.Matches("--demand \"Quantity\": 1 item, .* 2 units", refused.Error);
        Assert.Matches("--demand \"Units\": 1 item, .* 21 units", refused.Error);
        Assert.Equal(18, (int)JsonNode.Parse(settled.Output)["units"]);
    }

    // The program runs without ICU, so this cannot be left to the library's tests.
    [Fact]
    public async Task Accents_written_two_ways_are_one_item_and_do_not_hide_a_header()
    {
        var text = $"Semaine,Désignation,Qté,Zone\n1,Crème,2,7\n2,{"Crème".Normalize(NormalizationForm.FormD)},3,9\n";

        var run = await QcdmdpAsync(0, "inspect", _folder.Write("log.csv", text));

        Assert.Matches(@"Best sellers:\s+5  Crème\s*$", run.Output);
    }

    [Fact]
    public async Task An_item_table_with_decomposed_accents_applies_to_the_log()
    {
        var key = "Crème".Normalize(NormalizationForm.FormD);
        _folder.Write("items.csv", $"key,packSize\n{key},50\n");
        var scenario = _folder.Write("s.json", File.ReadAllText(Repository.File("config/adaptive.json")));
        var log = _folder.Write("log.csv", $"week,item,sold\n1,{key},40\n2,{key},41\n3,{key},39\n");

        var run = await QcdmdpAsync(0, "replay", log, "--scenario", scenario);

        var orders = ReferenceTrace.Decisions(run.Output).Select(decision => decision.Action).ToList();
        Assert.Contains(50, orders);
        Assert.All(orders, order => Assert.Equal(0, order % 50));
    }

    [Fact]
    public async Task The_sample_ledger_replays_without_warnings()
    {
        var run = await QcdmdpAsync(0, "replay", "config/logs/ledger.csv");

        Assert.Contains("adjustments 15", run.Error);
        Assert.DoesNotContain("Key '", run.Error);
    }

    [Fact]
    public async Task A_bakery_that_throws_away_its_leftovers_is_advised_about_what_it_sells()
    {
        var rows = Enumerable.Range(1, 40).Select(day => $"{day},rye,0,30,{18 + (day % 5)},{12 - (day % 5)},0");
        var log = _folder.Write("log.csv", "day,item,opening,received,sold,waste,closing\n" + string.Join('\n', rows));

        var run = await QcdmdpAsync(0, "replay", log);

        // It sells from 18 to 22, and Poisson demand of that mean would need 26.
        Assert.InRange(ReferenceTrace.Decisions(run.Output)[^1].Action, 21, 27);
    }

    [Fact]
    public async Task A_closure_raises_no_alarm()
    {
        var days = Enumerable
            .Range(0, 60)
            .Select(day => (Date: new DateOnly(2025, 1, 1).AddDays(day), Open: day is >= 50 and < 56 ? 0 : 1));
        var rows = days.Select(day =>
            FormattableString.Invariant($"{day.Date:yyyy-MM-dd},{20 * day.Open},{40 * day.Open}")
        );
        var log = _folder.Write("log.csv", "date,rye,bun\n" + string.Join('\n', rows));

        var closed = await QcdmdpAsync(0, "replay", log);
        var open = await QcdmdpAsync(0, "replay", log, "--empty-days", "open");

        Assert.Contains("120 decisions, 0 changes found", closed.Error);
        Assert.Contains(ReferenceTrace.Decisions(open.Output), decision => decision.Alarm);
    }
}
