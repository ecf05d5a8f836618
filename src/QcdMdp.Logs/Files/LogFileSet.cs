namespace QcdMdp.Logs.Files;

/// <summary>
/// The files that a list of paths stands for. Pipes are copied to temporary files, since a log is read more than once,
/// and disposing deletes the copies.
/// </summary>
/// <param name="encodingName">The encoding that the user names.</param>
/// <param name="note">Told of files that are left out.</param>
/// <param name="cancellationToken">Stops the copying, and any later reading.</param>
internal sealed class LogFileSet(string? encodingName, Action<string> note, CancellationToken cancellationToken)
    : IDisposable
{
    /// <summary>The characters of file names that fit in a note.</summary>
    private const int MaxListLength = 200;

    /// <summary>What is read from a folder. A file that is named may end in anything.</summary>
    private static readonly string[] Extensions =
    [
        ".csv",
        ".tsv",
        ".tab",
        ".txt",
        ".jsonl",
        ".ndjson",
        ".json",
        ".xlsx",
        ".xls",
        ".gz",
    ];

    private readonly List<LogFile> _files = [];
    private readonly List<FileStream> _temporaryCopies = [];
    private readonly HashSet<string> _fullPaths = [];

    public IReadOnlyList<LogFile> Files => _files;

    public void Add(IReadOnlyList<string> paths, Func<Stream> openStandardInput)
    {
        if (paths.Count == 0)
        {
            throw new LogException("No log was named. Give a file, a folder, or - for standard input.");
        }

        foreach (var path in paths)
        {
            try
            {
                AddPath(path, openStandardInput);
            }
            catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
            {
                throw new LogException($"{path} does not exist. Check the path.", error);
            }
            catch (Exception error)
                when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
            {
                throw new LogException(
                    $"{path} cannot be read: {error.Message} Check the path and its permissions.",
                    error
                );
            }
        }
    }

    public void Dispose() => _temporaryCopies.ForEach(copy => copy.Dispose());

    private static bool LooksLikeLog(string path)
    {
        var name = Path.GetFileName(path);
        var isHidden = name.StartsWith('.');
        var isExcelLock = name.StartsWith("~$", StringComparison.Ordinal);
        var isReadme = name.StartsWith("readme", StringComparison.OrdinalIgnoreCase);
        var hasLogExtension = Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
        return File.Exists(path) && hasLogExtension && !isHidden && !isExcelLock && !isReadme;
    }

    private void AddPath(string path, Func<Stream> openStandardInput)
    {
        if (path == "-")
        {
            AddCopy("standard input", openStandardInput());
        }
        else if (Directory.Exists(path))
        {
            AddFolder(path);
        }
        else
        {
            AddFile(path);
        }
    }

    private void AddFolder(string folder)
    {
        var paths = Directory.GetFileSystemEntries(folder).Order(StringComparer.Ordinal).ToList();
        var logs = paths.FindAll(LooksLikeLog);
        if (logs.Count == 0)
        {
            throw new LogException(
                $"{folder} holds no log. "
                    + $"Name a file, or a folder with files that end in {string.Join(", ", Extensions)}."
            );
        }

        if (logs.Count < paths.Count)
        {
            var leftOut = string.Join(", ", paths.Except(logs).Select(Path.GetFileName));
            note($"Not read in {folder}: {MessageText.OneLine(leftOut, MaxListLength)}.");
        }

        logs.ForEach(AddFile);
    }

    private void AddFile(string path)
    {
        if (!_fullPaths.Add(Path.GetFullPath(path)))
        {
            note($"{path} was named twice and read once.");
            return;
        }

        using var stream = LogFileStream.OpenShared(path);
        if (stream.CanSeek)
        {
            _files.Add(new LogFile(name: path, path, stream.Length, encodingName, cancellationToken));
        }
        else
        {
            AddCopy(path, stream);
        }
    }

    private void AddCopy(string name, Stream input)
    {
        var copy = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.Write,
            FileShare.Read | FileShare.Delete,
            bufferSize: 0,
            FileOptions.DeleteOnClose
        );
        _temporaryCopies.Add(copy);

        // A read from a terminal or an idle pipe ignores the token, so the wait is what gets cancelled.
        var copying = input.CopyToAsync(copy, cancellationToken);
        copying.WaitAsync(cancellationToken).GetAwaiter().GetResult();
        _files.Add(new LogFile(name, copy.Name, copy.Length, encodingName, cancellationToken));
    }
}
