using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace QcdMdp.Cli.Tests;

/// <summary>A folder and a Chromium for each test.</summary>
public abstract class BrowserTest : IAsyncLifetime
{
    protected const string Hostile = "</script><script>alert(1)</script>";

    protected const string Order =
        "order config/logs/shop-sales.csv --stock config/logs/shop-stock.csv --fill-rate 0.95 --review-period 7";

    private readonly List<string> _problems = [];
    private IPlaywright _playwright;
    private IBrowser _browser;

    private protected TempFolder Folder { get; } = new();

    public ValueTask InitializeAsync() => default;

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }

        _playwright?.Dispose();
        Folder.Dispose();
        GC.SuppressFinalize(this);
        Assert.Empty(_problems);
    }

    protected static Task SortAsync(IPage page, string heading) =>
        page.Locator("#items").GetByRole(AriaRole.Button, new() { Name = heading }).ClickAsync();

    /// <summary>Runs a command with --report, and opens what it wrote.</summary>
    protected async Task<IPage> OpenReportAsync(params string[] command)
    {
        var report = Folder["r.html"];
        await QcdmdpAsync(0, [.. command, "--report", report]);
        return await OpenAsync(new Uri(report).AbsoluteUri);
    }

    /// <summary>Opens a page. A script error, a dialog or a request for anything else fails the test.</summary>
    protected async Task<IPage> OpenAsync(string url)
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
        page.PageError += (_, error) => _problems.Add(error);
        page.Dialog += (_, dialog) => _problems.Add($"A dialog opened: {dialog.Message}");
        page.Request += (_, request) =>
        {
            if (!request.Url.StartsWith(url, StringComparison.Ordinal))
            {
                _problems.Add($"It fetched {request.Url}");
            }
        };
        await page.GotoAsync(url);
        return page;
    }
}
