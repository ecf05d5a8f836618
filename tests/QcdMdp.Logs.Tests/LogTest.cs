using System.Text;
using QcdMdp.Inventory;

namespace QcdMdp.Logs.Tests;

/// <summary>A folder of its own for each test, and short ways to read text as a log.</summary>
public abstract class LogTest : IDisposable
{
    private readonly TempFolder _folder = new();
    private int _fileCount;

    protected string Folder => _folder.Root;

    public void Dispose()
    {
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>As "a: 1 ? 3; b: 2", in order of key, where ? is an unknown period.</summary>
    protected static string Show(IEnumerable<DemandSeries> series) =>
        string.Join("; ", series.OrderBy(item => item.Key, StringComparer.Ordinal).Select(Show));

    /// <summary>As "a1 5+2>4; a2 ask", where the first is step 1 of key a: state 5, action 2, next state 4.</summary>
    protected static string Show(IEnumerable<Observation> observations) => string.Join("; ", observations.Select(Show));

    /// <summary>The message with which opening these paths is refused.</summary>
    protected static string RefusalToOpen(string[] paths, LogOptions options = null) =>
        Assert.Throws<LogException>(() => Log.Open(paths, options)).Message;

    protected string Write(byte[] bytes, string name = null)
    {
        var path = Path.Combine(Folder, name ?? $"log{Interlocked.Increment(ref _fileCount)}.csv");
        File.WriteAllBytes(path, bytes);
        return path;
    }

    protected string Write(string text, string name = null) => Write(Encoding.UTF8.GetBytes(text), name);

    /// <summary>Opens text in which a bar stands for a line break.</summary>
    protected Log Open(string lines, LogOptions options = null) => Log.Open([Write(lines.Replace('|', '\n'))], options);

    /// <summary>The message with which the text is refused, on opening or on reading.</summary>
    protected string Refusal(string lines, LogOptions options = null)
    {
        var refusal = Assert.Throws<LogException>(() =>
        {
            using var log = Open(lines, options);
            log.Series();
        });
        return refusal.Message;
    }

    /// <summary>What each reading that is offered for the text gives, by its flags.</summary>
    protected Dictionary<string, string> Offered(string lines, LogOptions options = null)
    {
        var path = Write(lines.Replace('|', '\n'));
        var question = Assert.Throws<LogException>(() => Log.Open([path], options));
        return question.Readings.ToDictionary(
            reading => reading.Flags,
            reading =>
            {
                using var log = Log.Open([path], reading.LogOptions);
                return Show(log.Series());
            }
        );
    }

    private static string Show(DemandSeries series)
    {
        var periods = series.Demand.Select(units => units is null ? "?" : $"{units}");
        return $"{series.Key}: {string.Join(' ', periods)}";
    }

    private static string Show(Observation observation)
    {
        var content = observation switch
        {
            { Reset: true } => "reset",
            { Action: null } => "ask",
            _ => $"{observation.State}+{observation.Action}>{observation.NextState}",
        };
        return $"{observation.Key}{observation.Step} {content}";
    }
}
