using System.Text;
using System.Text.Json;
using QcdMdp.Hosting.Monitoring;

namespace QcdMdp.Cli.Reports;

/// <summary>One self-contained HTML file: the style, the data as JSON, and scripts that draw it. The page may load nothing else.</summary>
internal static class ReportPage
{
    public static void Write<T>(Stream stream, string title, T data, params string[] scripts)
    {
        stream.Write(
            Encoding.UTF8.GetBytes(
                $"""
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
                <title>{title}</title>
                <style>{PageAssets.Read("page.css")}</style>
                </head>
                <body>
                <h1>{title}</h1>
                <noscript>This report draws itself with JavaScript. Turn it on for this file.</noscript>
                <script id="data" type="application/json">
                """
            )
        );
        JsonSerializer.Serialize(stream, data, Json.Compact);
        stream.Write(
            Encoding.UTF8.GetBytes(
                $"""
                </script>
                <script>{PageAssets.Read("chart.js")}
                const data = JSON.parse(document.getElementById('data').textContent);
                {string.Concat(scripts.Select(script => PageAssets.Read(script, typeof(ReportPage).Assembly)))}</script>
                </body>
                </html>

                """
            )
        );
    }

    /// <summary>Dates as whole days since 1970, which keeps the file small. Null unless every period has one.</summary>
    public static IEnumerable<long>? Days(IEnumerable<DateTimeOffset?>? times) =>
        times is null || times.Any(time => time is null)
            ? null
            : times.Select(time => (long)(time!.Value.Date - DateTime.UnixEpoch).TotalDays);

    public static string Names(IEnumerable<string> paths) =>
        string.Join(
            ", ",
            paths.Select(path =>
                path == "-" ? "standard input" : Path.GetFileName(Path.TrimEndingDirectorySeparator(path))
            )
        );
}
