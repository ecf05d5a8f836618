using System.Text;
using QcdMdp.Inventory;

namespace QcdMdp.Logs.Tests;

/// <summary>A folder of its own for each test, and short ways to read text as a log.</summary>
public abstract class LogTest : IDisposable
{
    private readonly TempFolder _folder = new();
    private int _files;

    protected string Folder => _folder.Root;

    public void Dispose()
    {
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string Show(IEnumerable<DemandSeries> series) =>
        string.Join(
            "; ",
            series
                .OrderBy(s => s.Key, StringComparer.Ordinal)
                .Select(s => $"{s.Key}: {string.Join(' ', s.Demand.Select(d => d is null ? "?" : $"{d}"))}")
        );

    protected static string Show(IEnumerable<Observation> observations) =>
        string.Join(
            "; ",
            observations.Select(o =>
                $"{o.Key}{o.Step} "
                + (
                    o.Reset ? "reset"
                    : o.Action is null ? "ask"
                    : $"{o.State}+{o.Action}>{o.NextState}"
                )
            )
        );

    protected string Write(byte[] bytes, string name = null)
    {
        var path = Path.Combine(Folder, name ?? $"log{Interlocked.Increment(ref _files)}.csv");
        File.WriteAllBytes(path, bytes);
        return path;
    }

    protected string Write(string text, string name = null) => Write(Encoding.UTF8.GetBytes(text), name);

    /// <summary>Opens text in which a bar stands for a line break.</summary>
    protected Log Open(string lines, LogOptions options = null) => Log.Open([Write(lines.Replace('|', '\n'))], options);

    protected string Refusal(string lines, LogOptions options = null) =>
        Assert
            .Throws<LogException>(() =>
            {
                using var log = Open(lines, options);
                log.Series();
            })
            .Message;
}
