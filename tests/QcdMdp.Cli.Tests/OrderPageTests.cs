using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using UglyToad.PdfPig;
using static Microsoft.Playwright.Assertions;

namespace QcdMdp.Cli.Tests;

/// <summary>What a planner does with the page of an order: find, change, print and download.</summary>
public sealed class OrderPageTests : BrowserTest
{
    private const int Lines = 200;

    private static readonly string[] Suppliers = ["=1+1", "<script>", "a/b:c"];

    [Fact]
    public async Task Every_line_is_printed_under_its_supplier_whatever_is_searched()
    {
        var command = LongOrder();
        var advice = JsonNode.Parse((await QcdmdpAsync(0, [.. command, "--json"])).Output).AsArray();
        var page = await OpenReportAsync(command);
        await page.GetByLabel("Find an item").FillAsync("P007");

        using var pdf = PdfDocument.Open(await page.PdfAsync(new() { Format = "A4" }));

        var sheets = pdf.GetPages().Select(sheet => string.Join(' ', sheet.GetWords())).ToList();
        Assert.All(sheets, sheet =>
            Assert.Matches(@"^Order for \S+, 1 March 2026, to arrive by 3 March 2026 Item Quantity Unit Value", sheet)
        );
        Assert.InRange(sheets.Count, 2 * Suppliers.Length, 4 * Suppliers.Length);
        Assert.DoesNotMatch("Risk|On hand|a day", string.Concat(sheets));
        Assert.Equal(Lines, advice.Count(line => (int)line["order"] > 0));
        Assert.All(advice, line =>
        {
            var text = FormattableString.Invariant(
                $"{line["key"]} {line["order"]} pcs {2.5 * (int)line["order"]:0.00}"
            );
            Assert.StartsWith($"Order for {line["supplier"]},", Assert.Single(sheets, sheet => sheet.Contains(text)));
        });
    }

    [Fact]
    public async Task A_changed_quantity_moves_the_totals_the_print_and_the_download()
    {
        var page = await OpenReportAsync(LongOrder());
        await page.GetByLabel("Find an item").FillAsync("P000");
        var quantity = page.GetByLabel("Order of P000");
        var before = double.Parse(
            Regex.Match(await page.InnerTextAsync(".answer"), @"worth ([\d,.]+\d)").Groups[1].Value,
            null
        );
        var advised = int.Parse(await quantity.InputValueAsync(), null);

        await quantity.FillAsync($"{advised + 401}");
        await page.GetByLabel("Find an item").FillAsync("");
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByText("Download CSV").ClickAsync());

        var rows = await File.ReadAllLinesAsync(await download.PathAsync(), TestContext.Current.CancellationToken);
        await Expect(page.Locator(".answer").First)
            .ToContainTextAsync(FormattableString.Invariant($"worth {before + 1002.5:#,0.00}."));
        await Expect(page.Locator("#items .bad").First).ToHaveTextAsync("packs of 2");
        await Expect(page.Locator("#printed")).ToContainTextAsync($"P000{advised + 401}");
        Assert.Equal(("supplier,date,key,name,quantity,unit,value,arrives", Lines + 1), (rows[0], rows.Length));
        Assert.Contains(
            FormattableString.Invariant(
                $"'=1+1,2026-03-01,P000,,{advised + 401},pcs,{2.5 * (advised + 401)},2026-03-03"
            ),
            rows
        );
    }

    [Fact]
    public async Task A_weighed_item_is_shown_in_its_own_measure()
    {
        var sales = Enumerable.Range(1, 28).Select(day => $"2026-02-{day:00},Café cheese,1.3,kg");
        var log = Folder.Write("log.csv", "date,item,qty,unit\n" + string.Join('\n', sales));
        var stock = Folder.Write("stock.csv", "item,onHand,minimumOrder\nCafé cheese,0.2,52");

        var page = await OpenReportAsync("order", log, "--stock", stock, "--unit", "0.1", "--fill-rate", "0.9");
        await page.GetByLabel("Find an item").FillAsync("cheese cafe ");

        await Expect(page.Locator("#detail .answer")).ToContainTextAsync("Order 5.2 kg: about 1.3 kg a day");
        await Expect(page.GetByLabel("Order of Café cheese")).ToHaveValueAsync("5.2");
        await Expect(page.Locator("#detail h3")).ToHaveTextAsync("Sales, kg a day");
    }

    [Fact]
    public async Task On_a_phone_the_first_screen_has_a_line_and_a_named_item_can_be_opened()
    {
        LongTests.SkipUnlessAsked();
        var page = await OpenReportAsync(Order.Split(' '));
        await page.SetViewportSizeAsync(390, 664);
        await page.ReloadAsync();

        await Expect(page.Locator("#items tbody tr").First).ToBeInViewportAsync(new() { Ratio = 1 });
        await page.Locator("li").GetByRole(AriaRole.Button).First.ClickAsync();

        await Expect(page.Locator("#detail h2")).ToHaveTextAsync("CF-140 · Cold brew can");
        await Expect(page.Locator("#detail h2")).ToBeInViewportAsync();
        await Expect(page.Locator("#detail .key")).ToHaveTextAsync("lasting: sales are still at the new level.");
    }

    private string[] LongOrder()
    {
        var items = Enumerable.Range(0, Lines).ToList();
        var sales = Enumerable
            .Range(1, 28)
            .SelectMany(_ => items, (day, item) => $"2026-02-{day:00},P{item:000},{3 + ((item + day) % 9)}");
        var stock = items.Select(item => $"P{item:000},1,0,{Suppliers[item % Suppliers.Length]},2.50,pcs,2");
        return
        [
            "order",
            Folder.Write("log.csv", "date,item,sold\n" + string.Join('\n', sales)),
            "--stock",
            Folder.Write(
                "stock.csv",
                "item,onHand,onOrder,supplier,unitCost,unit,packSize\n" + string.Join('\n', stock)
            ),
            "--fill-rate",
            "0.95",
            "--lead-time",
            "2",
            "--review-period",
            "7",
        ];
    }
}
