using System.Net;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace QcdMdp.Cli.Tests;

/// <summary>The reports and the status page, in Chromium.</summary>
public sealed class PageTests : IAsyncLifetime
{
    private const string Hostile = "</script><script>alert(1)</script>";

    private readonly TempFolder _folder = new();
    private readonly List<string> _trouble = [];
    private IPlaywright _playwright;
    private IBrowser _browser;

    public ValueTask InitializeAsync() => default;

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? default);
        _playwright?.Dispose();
        _folder.Dispose();
        Assert.Empty(_trouble);
    }

    [Fact]
    public async Task The_replay_report_ranks_thousands_of_items_and_keeps_their_names_as_text()
    {
        string Row(string key, int before, int after) =>
            key
            + string.Concat(Enumerable.Range(0, 40).Select(week => $",{(week < 25 ? before : after) + (week % 3)}"));
        string[] rows =
        [
            "sku" + string.Concat(Enumerable.Range(1, 40).Select(week => $",W{week}")),
            .. Enumerable.Range(0, 3000).Select(i => Row($"item {i}", 9, 9)),
            Row("=1+1", 10, 30),
            Row(Hostile, 10, 90),
        ];
        await QcdmdpAsync(
            0,
            "replay",
            _folder.Write("log.csv", string.Join('\n', rows)),
            "--report",
            _folder["r.html"]
        );

        var page = await OpenAsync(new Uri(_folder["r.html"]).AbsoluteUri);

        await Expect(page.Locator("#items tbody tr")).ToHaveCountAsync(20);
        await Expect(page.Locator("#detail h2")).ToHaveTextAsync(Hostile);
        await Expect(page.Locator("#detail svg")).ToHaveCountAsync(3);
        await Expect(page.Locator("#detail line.mark.alarm")).ToHaveCountAsync(3);
        await page.Locator("#items tbody tr").Nth(1).ClickAsync();
        await Expect(page.Locator("#detail h2")).ToHaveTextAsync("=1+1");
        await page.GetByLabel("Find an item").FillAsync("item 2999");
        await Expect(page.Locator("#detail")).ToContainTextAsync("No change was found.");
    }

    [Fact]
    public async Task The_backtest_report_shows_losses_as_it_shows_gains()
    {
        await QcdmdpAsync(
            0,
            "backtest",
            "config/logs/sales.csv",
            "--holding-cost",
            "1",
            "--shortage-cost",
            "9",
            "--report",
            _folder["r.html"]
        );

        var page = await OpenAsync(new Uri(_folder["r.html"]).AbsoluteUri);

        await Expect(page.Locator(".halves h2")).ToHaveTextAsync(["Largest gains", "Largest losses"]);
        var best = await page.Locator("#detail h2").TextContentAsync();
        await page.GetByLabel("Order", new() { Exact = true }).SelectOptionAsync("Largest loss first");
        await Expect(page.Locator("#items tbody tr").Last).ToContainTextAsync(best);
    }

    [Fact]
    public async Task The_evaluation_report_has_the_table_the_policy_and_the_frontier()
    {
        await QcdmdpAsync(0, "evaluate", "config/paper/n10-p100.json", "--frontier", "--report", _folder["r.html"]);

        var page = await OpenAsync(new Uri(_folder["r.html"]).AbsoluteUri);

        await Expect(page.Locator("tbody tr").First).ToContainTextAsync("2,322.63");
        await Expect(page.GetByLabel("against belief").Locator("path")).ToHaveCountAsync(3);
        await Expect(page.GetByLabel("The frontier").Locator("circle")).ToHaveCountAsync(20);
    }

    [Fact]
    public async Task The_status_page_updates_itself_and_the_metrics_agree()
    {
        var address = $"http://127.0.0.1:{FreePort()}";
        using var worker = Qcdmdp("run", "--source", "stdin", "--http", address.Split(':')[^1]);
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        await worker.SaysAsync("Started");
        var page = await OpenAsync(address);
        await Expect(page.Locator("#health")).ToHaveTextAsync("Ready");

        await worker.Input.WriteLineAsync(
            $$"""
            {"key":"calm","step":1,"state":0,"action":5,"nextState":3}
            junk
            {"key":"{{Hostile}}","step":1,"state":0,"action":20,"nextState":0}
            """
        );

        await Expect(page.Locator("#tiles .tile"))
            .ToHaveTextAsync([
                "1keys nominal",
                "0keys probe",
                "1keys switched",
                "2decisions",
                "1alarms",
                "1rejected",
                "0waiting",
            ]);
        await page.Locator("#alarms tbody tr").ClickAsync();
        await Expect(page.Locator("#shown")).ToHaveTextAsync(Hostile);
        await Expect(page.Locator("#trace line.mark.alarm")).ToHaveCountAsync(2);

        var metrics = await http.GetStringAsync(address + "/metrics");
        Assert.All(
            [
                @"qcdmdp_steps_total\S* 2",
                @"qcdmdp_rejects_total\S* 1",
                @"qcdmdp_alarms_total\S* 1",
                @"mode=""switched""\} 1",
                @"qcdmdp_lag\S* 0",
                @"qcdmdp_step_latency_seconds_count\S* 2",
            ],
            line => Assert.Matches(line, metrics)
        );
        Assert.DoesNotContain("calm", metrics);
        Assert.Equal(HttpStatusCode.MethodNotAllowed, (await http.PostAsync(address + "/status", null)).StatusCode);
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await http.SendAsync(new(HttpMethod.Get, address) { Headers = { Host = "example.test" } })).StatusCode
        );

        await worker.EndsAsync(0);
        await Expect(page.Locator("#health")).ToHaveTextAsync("The worker does not answer.");
    }

    private async Task<IPage> OpenAsync(string url)
    {
        var chromium = Tool("chromium");
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = chromium,
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-proxy-server",
                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                ],
            }
        );
        var page = await _browser.NewPageAsync();
        SetDefaultExpectTimeout(60_000);
        page.PageError += (_, error) => _trouble.Add(error);
        page.Dialog += (_, dialog) => _trouble.Add($"A dialog opened: {dialog.Message}");
        page.Request += (_, request) =>
            _trouble.AddRange(
                request.Url.StartsWith(url, StringComparison.Ordinal) ? [] : [$"It fetched {request.Url}"]
            );
        await page.GotoAsync(url);
        return page;
    }
}
