using System.Text;
using System.Text.Json;
using QcdMdp.Cli.Terminal;

namespace QcdMdp.Cli.Reports;

/// <summary>One self-contained HTML file: the style, the data as JSON, and scripts that draw it.</summary>
internal static class ReportPage
{
    // These limits keep a report small enough for a browser to open.
    public const int MostPointsPerItem = 2000;
    public const int MostPoints = 1_500_000;

    /// <summary>The page may load nothing else.</summary>
    private const string SecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

    public static void Write<T>(Stream stream, string title, T data, params string[] scripts)
    {
        var beforeData = $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{SecurityPolicy}">
            <title>{title}</title>
            <style>{PageAssets.Read("page.css")}</style>
            </head>
            <body>
            <h1>{title}</h1>
            <noscript>This report draws itself with JavaScript. Turn it on for this file.</noscript>
            <script id="data" type="application/json">
            """;
        var afterData = $"""
            </script>
            <script>{PageAssets.Drawing}
            const data = JSON.parse(document.getElementById('data').textContent);
            {string.Concat(scripts.Select(PageAssets.Read))}</script>
            </body>
            </html>

            """;
        stream.Write(Encoding.UTF8.GetBytes(beforeData));
        JsonSerializer.Serialize(stream, data, Json.Compact);
        stream.Write(Encoding.UTF8.GetBytes(afterData));
    }

    /// <summary>Dates as whole days since 1970, which keeps the file small. Null unless every period has one.</summary>
    public static IEnumerable<long>? Days(IEnumerable<DateTimeOffset?>? times)
    {
        if (times is null || times.Any(time => time is null))
        {
            return null;
        }

        return times.Select(time => (long)(time!.Value.Date - DateTime.UnixEpoch).TotalDays);
    }

    /// <summary>How many periods each of some items' charts may hold.</summary>
    public static int PointsEach(int items) => Math.Clamp(MostPoints / Math.Max(1, items), 1, MostPointsPerItem);

    /// <summary>The costs and terms, as a sentence.</summary>
    public static string Terms(Scenario scenario, string period)
    {
        var shelf = scenario.Inventory!;
        string?[] terms =
        [
            shelf.FillRate is { } rate
                ? Invariant($"Fill rate {rate:0.##%}")
                : Invariant($"Holding cost {shelf.HoldingCost}, shortage cost {shelf.ShortageCost}"),
            shelf is { LeadTime: > 0, LeadTimes: null } ? $"lead time {Screen.Counted(shelf.LeadTime, period)}" : null,
            shelf.LeadTimes is null ? null : "lead times that vary",
            shelf.Backorders ? "customers wait" : null,
            shelf.ReviewPeriod > 1 ? $"an order every {Screen.Counted(shelf.ReviewPeriod, period)}" : null,
            shelf.ShelfLife is { } life ? $"shelf life {Screen.Counted(life, period)}" : null,
            scenario.Items.Count > 0 ? "and each item's own terms" : null,
        ];
        return string.Join(", ", terms.OfType<string>()) + ".";
    }

    public static string Names(IEnumerable<string> paths) => string.Join(", ", paths.Select(NameOf));

    private static string NameOf(string path) =>
        path == "-" ? "standard input" : Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
}
