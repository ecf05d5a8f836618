using QcdMdp.Inventory;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Profiles;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs;

/// <summary>A recorded log, read as it was exported. Not thread-safe.</summary>
/// <example><code>
/// using var log = Log.Open([path]);
/// var items = log.Series();
/// var observations = log.Observations();
/// </code></example>
public sealed class Log : IDisposable
{
    private readonly LogFileSet _files;
    private readonly LogContent _content;
    private bool _disposed;

    private Log(LogFileSet files, LogContent content)
    {
        _files = files;
        _content = content;
    }

    /// <summary>What a row stands for.</summary>
    public LogLayout Layout => _content.Layout;

    /// <summary>True for transitions and ledgers, which have <see cref="Observations"/>.</summary>
    public bool HasStock => Layout is LogLayout.Transitions or LogLayout.Ledger;

    /// <summary>
    /// What has been read so far. Complete once <see cref="Observations"/> is exhausted or <see cref="Series"/> has
    /// returned.
    /// </summary>
    public LogSummary Summary => _content.Summary();

    /// <summary>
    /// Recognises a log. Transitions are read as they are asked for, and every other layout is read here.
    /// </summary>
    /// <param name="paths">Files, folders, or <c>-</c> for standard input. Together they are one log.</param>
    /// <param name="options">Overrides for what is recognised.</param>
    /// <param name="cancellationToken">Stops this call, and any later reading.</param>
    /// <exception cref="LogException">The log is missing, damaged, ambiguous or past a limit.</exception>
    public static Log Open(
        IReadOnlyList<string> paths,
        LogOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(paths);
        return Open(paths, options ?? new LogOptions(), Console.OpenStandardInput, cancellationToken);
    }

    /// <summary>
    /// The transitions, in order for each key. A file of transitions that is already so is streamed in its own order.
    /// </summary>
    /// <exception cref="InvalidOperationException"><see cref="HasStock"/> is false.</exception>
    /// <exception cref="LogException">
    /// While enumerating: the file is damaged, or a row is rejected under <see cref="LogOptions.Strict"/>.
    /// </exception>
    public IEnumerable<Observation> Observations()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        return _content.Observations();
    }

    /// <summary>Each item's demand by period. For a log with stock it is the units sold.</summary>
    /// <exception cref="LogException">
    /// The file is damaged, or a row is rejected under <see cref="LogOptions.Strict"/>.
    /// </exception>
    public IReadOnlyList<DemandSeries> Series()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        return _content.Series();
    }

    /// <summary>Counts and reports the row of the observation last yielded as rejected.</summary>
    /// <exception cref="LogException"><see cref="LogOptions.Strict"/> is set.</exception>
    /// <exception cref="InvalidOperationException">No observation has been yielded.</exception>
    public void Reject(string reason) => Reject(LastRow(), reason);

    /// <summary>The same for an earlier row, where observations are read ahead of their use.</summary>
    /// <param name="row">What <see cref="LastRow"/> gave for it.</param>
    /// <param name="reason">What is wrong with it.</param>
    public void Reject((string File, long Line) row, string reason)
    {
        ArgumentNullException.ThrowIfNull(reason);
        _content.Reject(row.File, row.Line, reason);
    }

    /// <summary>Where the observation last yielded came from.</summary>
    /// <exception cref="InvalidOperationException">No observation has been yielded.</exception>
    public (string File, long Line) LastRow() => _content.LastRow();

    /// <summary>Deletes the temporary copy of standard input, if there is one.</summary>
    public void Dispose()
    {
        _disposed = true;
        _files.Dispose();
    }

    /// <summary>As the public overload, with a standard input that a test can supply.</summary>
    internal static Log Open(
        IReadOnlyList<string> paths,
        LogOptions options,
        Func<Stream> openStandardInput,
        CancellationToken cancellationToken
    )
    {
        Limits.CheckUnit(options.Unit);
        if (options is { Drivers: null, Profile: not (null or ProfileFile.None) })
        {
            options = options with { Drivers = ProfileFile.Load(options.Profile).Drivers };
        }

        var summary = new SummaryBuilder(options);
        var files = new LogFileSet(options.Encoding, summary.Note, cancellationToken);
        try
        {
            files.Add(paths, openStandardInput);
            return new Log(files, LogLoader.Load(files.Files, options, summary));
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }
}
