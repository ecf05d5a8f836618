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
    private readonly List<LogSection> _sections;
    private bool _disposed;

    private Log(LogFileSet files, LogOptions options, List<LogSection> sections, LogContent content)
    {
        Options = options;
        _sections = sections;
        _files = files;
        _content = content;
    }

    /// <summary>The options that it is read with, those of a saved profile among them.</summary>
    public LogOptions Options { get; }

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
    /// <exception cref="LogException">
    /// The log is missing, damaged or past a limit, or it has several <see cref="LogException.Readings"/>.
    /// </exception>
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

    /// <summary>Writes how it was read as a profile, so that the next export of its kind needs no flags.</summary>
    /// <param name="path">A new file, or a saved profile, which keeps what it says of a stock list.</param>
    /// <exception cref="LogException">The file is something else, or cannot be written.</exception>
    public void SaveProfile(string path)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        ArgumentException.ThrowIfNullOrEmpty(path);
        SavedProfile.Save(path, Options, TableSection.Findings(path, [.. _sections.OfType<TableSection>()]));
    }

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
        options = SavedProfile.ApplyTo(options);
        Limits.CheckUnit(options.Unit);
        if (options is { Drivers: null, Profile: not (null or ProfileFile.None) })
        {
            options = options with { Drivers = ProfileFile.Load(options.Profile).Drivers };
        }

        var notes = new List<string>();
        var files = new LogFileSet(options.Encoding, notes.Add, cancellationToken);
        try
        {
            files.Add(paths, openStandardInput);
            return ReadOrAsk(files, options, notes);
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    private static Log ReadOrAsk(LogFileSet files, LogOptions options, List<string> notes)
    {
        try
        {
            return Read(options);
        }
        catch (LogException question) when (question.Answers.Count > 0)
        {
            return Read(new Trials(Try).Settle(question).LogOptions!);
        }

        Log Read(LogOptions chosen)
        {
            var summary = new SummaryBuilder(chosen);
            notes.ForEach(summary.Note);
            var sections = SectionFinder.Find(files.Files, chosen, summary);
            return new Log(files, chosen, sections, LogLoader.Load(sections, chosen, summary));
        }

        (PossibleReading, int) Try(Answer answer)
        {
            var chosen = answer.ForLog(options);
            var log = Read(chosen with { OnRejected = null, Progress = null });
            var figures = log.Series().Aggregate(0, (sum, series) => unchecked(sum + HashOf(series)));
            var summary = log.Summary;
            var reading = new PossibleReading(
                answer.Flags,
                summary.Items,
                summary.Units,
                [.. summary.BestSellers.Take(Trials.LargestShown)]
            );
            return (
                reading with
                {
                    LogOptions = chosen,
                    Summary = summary,
                },
                HashCode.Combine(figures, summary.First, summary.Layout == LogLayout.Ledger ? answer.Flags : "")
            );
        }
    }

    // Items go by their code in one reading and by their name in another, so the key is left out.
    private static int HashOf(DemandSeries series) => series.Demand.Aggregate(series.Offset, HashCode.Combine);
}
