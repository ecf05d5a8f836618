using System.Net;
using System.Text.RegularExpressions;
using static Microsoft.Playwright.Assertions;

namespace QcdMdp.Cli.Tests;

/// <summary>The reports and the status page, in Chromium.</summary>
public sealed class PageTests : BrowserTest
{
    [Fact]
    public async Task The_replay_report_ranks_thousands_of_items_and_keeps_their_names_as_text()
    {
        LongTests.SkipUnlessAsked();
        const int Weeks = 40;
        const int WeekOfChange = 25;
        string[] rows =
        [
            "sku" + string.Concat(Enumerable.Range(1, Weeks).Select(week => $",W{week}")),
            .. Enumerable.Range(0, 3000).Select(i => Row($"item {i}", before: 9, after: 9)),
            Row("=1+1", before: 10, after: 30),
            Row(Hostile, before: 10, after: 90),
        ];
        var log = Folder.Write("log.csv", string.Join('\n', rows));

        var page = await OpenReportAsync("replay", log);

        await Expect(page.Locator("#items tbody tr")).ToHaveCountAsync(20);
        await Expect(page.Locator("#detail h2")).ToHaveTextAsync(Hostile);
        await Expect(page.Locator("#detail svg")).ToHaveCountAsync(3);
        await Expect(page.Locator("#detail line.mark.alarm")).ToHaveCountAsync(3);
        await Expect(page.Locator("#detail path.c0.bold")).ToHaveCountAsync(1);
        await page.Locator("#items tbody tr").Nth(1).ClickAsync();
        await Expect(page.Locator("#detail h2")).ToHaveTextAsync("=1+1");
        await page.GetByLabel("Find an item").FillAsync("item 2999");
        await Expect(page.Locator("#detail")).ToContainTextAsync("No change was found.");

        static string Row(string key, int before, int after)
        {
            var levels = Enumerable.Range(0, Weeks).Select(week => week < WeekOfChange ? before : after);
            var salesWithRipple = levels.Select((level, week) => level + (week % 3));
            return $"{key},{string.Join(',', salesWithRipple)}";
        }
    }

    [Fact]
    public async Task The_report_of_plain_numbers_marks_each_change()
    {
        LongTests.SkipUnlessAsked();
        var text = await File.ReadAllTextAsync(
            Repository.File("config/logs/latency.csv"),
            TestContext.Current.CancellationToken
        );

        var page = await OpenReportAsync("detect", Folder.Write("log.csv", text.Replace("checkout", Hostile)));

        await Expect(page.Locator("#detail h2")).ToHaveTextAsync(Hostile);
        await Expect(page.Locator("#detail line.mark.alarm")).ToHaveCountAsync(2);
        await page.GetByLabel("Find an item").FillAsync("search");
        await Expect(page.Locator("#detail table")).ToContainTextAsync("slope from 0 to 0.");
    }

    [Fact]
    public async Task The_backtest_report_shows_losses_as_it_shows_gains()
    {
        LongTests.SkipUnlessAsked();
        var page = await OpenReportAsync(
            "backtest",
            "config/logs/sales.csv",
            "--holding-cost",
            "1",
            "--shortage-cost",
            "9"
        );

        await Expect(page.Locator(".halves h2")).ToHaveTextAsync(["Largest gains", "Largest losses"]);
        var best = await page.Locator("#detail h2").TextContentAsync();
        await SortAsync(page, "Saved");
        await SortAsync(page, "Saved");
        await Expect(page.Locator("#items tbody tr").Last).ToContainTextAsync(best);
    }

    [Fact]
    public async Task The_order_report_leads_with_the_answer_and_its_items_can_be_sorted_and_found()
    {
        var page = await OpenReportAsync(Order.Split(' '));

        await Expect(page.Locator(".answer").First)
            .ToHaveTextAsync(new Regex(@"^Order \d+ units, for \d+ of 12 items, from 3 suppliers"));
        await Expect(page.Locator("li").First)
            .ToHaveTextAsync("CF-140 · Cold brew can is up from 12 to 26 a day since 6 May 2026.");
        await Expect(page.Locator("body")).ToContainTextAsync("Ordinary smoothing, with the same aim");
        await SortAsync(page, "On hand");
        await Expect(page.Locator("#detail h2")).ToHaveTextAsync("TE-201 · Breakfast tea");
        await page.GetByLabel("Find an item").FillAsync("oat");
        await Expect(page.Locator("#detail rect.band")).ToHaveCountAsync(4);
        await page.GetByLabel("Find an item").FillAsync("cold");
        await Expect(page.Locator("#detail svg")).ToContainTextAsync("6 May: 12 → 26");
    }

    [Fact]
    public async Task The_order_report_keeps_names_as_text()
    {
        LongTests.SkipUnlessAsked();
        var log = Folder.Write("log.csv", $"sku,W1,W2,W3\n=1+1,4,5,6\n{Hostile},1,2,1\n<img src=x>,1,1,1\n");
        var stock = Folder.Write("stock.csv", $"sku,name,onHand\n=1+1,<b>bold</b>,0\n{Hostile},,0\n");

        var page = await OpenReportAsync("order", log, "--stock", stock, "--fill-rate", "0.9");

        await Expect(page.Locator("#items tbody tr")).ToContainTextAsync(["=1+1 · <b>bold</b>", Hostile]);
        await Expect(page.Locator(".warning")).ToContainTextAsync("<img src=x>");
    }

    /// <summary>Set QCDMDP_PICTURES to a folder to get a picture of each.</summary>
    [Theory]
    [InlineData(Order)]
    [InlineData("replay config/logs/shop-sales.csv")]
    [InlineData("backtest config/logs/shop-sales.csv --holding-cost 1 --shortage-cost 9")]
    [InlineData("evaluate config/paper/n10-p100.json --frontier")]
    public async Task A_report_fits_a_phone_and_a_desk_with_text_that_can_be_read(string command)
    {
        LongTests.SkipUnlessAsked();
        const string Overflow = """
            Math.max(...[document.documentElement, ...document.querySelectorAll('.scrolls')]
                .map(box => box.scrollWidth - box.clientWidth))
            """;
        const string SmallestChartText = """
            Math.min(...[...document.querySelectorAll('svg')]
                .map(svg => 12 * svg.clientWidth / svg.viewBox.baseVal.width))
            """;
        var page = await OpenReportAsync(command.Split(' '));

        foreach (var width in new[] { 390, 1280 })
        {
            await page.SetViewportSizeAsync(width, 900);
            if (command == Order)
            {
                // The first line is the new item, which is to be checked and has no chart.
                await page.ClickAsync("tbody tr:nth-child(2) td");
            }

            if (Environment.GetEnvironmentVariable("QCDMDP_PICTURES") is { } folder)
            {
                await page.ScreenshotAsync(
                    new() { Path = $"{folder}/{command.Split(' ')[0]}-{width}.png", FullPage = true }
                );
            }

            // The charts follow the window, with no reload.
            await Eventually.Holds(() =>
                page.EvaluateAsync<bool>(
                    "[...document.querySelectorAll('.chart')].every(chart => !chart.contents || chart.drawnWidth "
                        + "=== chartWidth())"
                )
            );
            Assert.Equal(0, await page.EvaluateAsync<int>(Overflow));
            Assert.InRange(await page.EvaluateAsync<double>(SmallestChartText), 10, 16);
        }
    }

    [Fact]
    public async Task The_evaluation_report_has_the_table_the_policy_and_the_frontier()
    {
        LongTests.SkipUnlessAsked();
        var page = await OpenReportAsync("evaluate", "config/paper/n10-p100.json", "--frontier");

        await Expect(page.Locator("tbody tr").First).ToContainTextAsync("2,322.63");
        await Expect(page.GetByLabel("against belief").Locator("path")).ToHaveCountAsync(3);
        await Expect(page.GetByLabel("The frontier").Locator("circle")).ToHaveCountAsync(20);
    }

    [Fact]
    public async Task The_status_page_updates_itself_and_the_metrics_agree()
    {
        LongTests.SkipUnlessAsked();
        var port = Ports.Next();
        var address = $"http://127.0.0.1:{port}";
        using var worker = Qcdmdp("run", "--source", "stdin", "--http", $"{port}");
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        await worker.SaysAsync("status page");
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

        var post = await http.PostAsync(address + "/status", content: null);
        Assert.Equal(HttpStatusCode.MethodNotAllowed, post.StatusCode);
        var foreignHost = await http.SendAsync(new(HttpMethod.Get, address) { Headers = { Host = "example.test" } });
        Assert.Equal(HttpStatusCode.BadRequest, foreignHost.StatusCode);

        await worker.EndsAsync(0);
        await Expect(page.Locator("#health")).ToHaveTextAsync("The worker does not answer.");
    }

    [Fact]
    public async Task The_status_page_finds_stored_keys_and_admits_what_it_does_not_know()
    {
        LongTests.SkipUnlessAsked();
        var port = Ports.Next();
        using var worker = new Running(
            "dotnet",
            [Running.Program, "run", "--source", "stdin", "--state", Folder["state"], "--http", $"{port}"],
            folder: null,
            ("QcdMdp__MaxKeysInMemory", "20")
        );
        await worker.SaysAsync("status page");
        Observation[] steps =
        [
            new("Cold can", 1, 0, 5, 0),
            new("Cold can", 2, 0, 5, 0),
            .. Enumerable.Range(0, 150).Select(key => new Observation($"sold-out {key}", 1, 0, 20, 0)),
        ];
        await worker.Input.WriteLineAsync(string.Join('\n', steps.Select(ReferenceTrace.Line)));
        var page = await OpenAsync($"http://127.0.0.1:{port}");

        await Expect(page.Locator("#alarms")).ToContainTextAsync("The latest 50 of 150.");
        await Expect(page.Locator("#keys")).ToContainTextAsync("Narrow the search");
        await page.Locator("#mode").SelectOptionAsync("probe");
        await Expect(page.Locator("#keys tbody tr")).ToHaveTextAsync(["Cold canprobe"]);
        await page.Locator("#key").FillAsync("cold cna");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#trace")).ToContainTextAsync("no such key");

        worker.Signal("STOP");
        await Expect(page.Locator("#health")).ToHaveTextAsync("The worker does not answer.");
        await Expect(page.Locator("#times")).ToContainTextAsync("The figures are from then.");
        worker.Signal("CONT");
        await Expect(page.Locator("#health")).ToHaveTextAsync("Ready");
    }
}
