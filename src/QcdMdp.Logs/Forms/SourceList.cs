namespace QcdMdp.Logs.Forms;

/// <summary>The files that a list of paths stands for. Pipes are copied to temporary files, since a log is read more than once.</summary>
internal sealed class SourceList(LogOptions options, CancellationToken cancellationToken) : IDisposable
{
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

    private readonly List<FileStream> _copies = [];
    private readonly HashSet<string> _seen = [];

    public List<Source> Items { get; } = [];

    public void Add(IReadOnlyList<string> paths, Func<Stream> standardInput, Action<string> note)
    {
        if (paths.Count == 0)
        {
            throw new LogException("No log was named. Give a file, a folder, or - for standard input.");
        }
        foreach (var path in paths)
        {
            try
            {
                if (path == "-")
                {
                    AddCopy("standard input", standardInput());
                }
                else if (Directory.Exists(path))
                {
                    AddFolder(path, note);
                }
                else
                {
                    AddFile(path, note);
                }
            }
            catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
            {
                throw new LogException($"{path} does not exist. Check the path.", e);
            }
            catch (Exception e)
                when (e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
            {
                throw new LogException($"{path} cannot be read: {e.Message} Check the path and its permissions.", e);
            }
        }
    }

    public void Dispose() => _copies.ForEach(copy => copy.Dispose());

    // Names that start with ~$ are Excel's lock files.
    private static bool IsLog(string path) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
        && Path.GetFileName(path) is not (['.', ..] or ['~', '$', ..])
        && !Path.GetFileName(path).StartsWith("readme", StringComparison.OrdinalIgnoreCase);

    private void AddFolder(string folder, Action<string> note)
    {
        var entries = Directory
            .GetFileSystemEntries(folder)
            .Order(StringComparer.Ordinal)
            .ToLookup(path => File.Exists(path) && IsLog(path));
        if (!entries[true].Any())
        {
            throw new LogException(
                $"{folder} holds no log. Name a file, or a folder with files that end in {string.Join(", ", Extensions)}."
            );
        }
        if (entries[false].Any())
        {
            note(
                $"Not read in {folder}: {MessageText.OneLine(string.Join(", ", entries[false].Select(Path.GetFileName)), 200)}."
            );
        }
        foreach (var path in entries[true])
        {
            AddFile(path, note);
        }
    }

    private void AddFile(string path, Action<string> note)
    {
        if (!_seen.Add(Path.GetFullPath(path)))
        {
            note($"{path} was named twice and read once.");
            return;
        }

        using var file = Source.OpenShared(path);
        if (file.CanSeek)
        {
            Items.Add(new Source(path, path, file.Length, options.Encoding, cancellationToken));
        }
        else
        {
            AddCopy(path, file);
        }
    }

    private void AddCopy(string name, Stream input)
    {
        var copy = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.Write,
            FileShare.Read | FileShare.Delete,
            0,
            FileOptions.DeleteOnClose
        );
        _copies.Add(copy);

        // A read from a terminal or an idle pipe ignores the token, so the wait is what gets cancelled.
        input.CopyToAsync(copy, cancellationToken).WaitAsync(cancellationToken).GetAwaiter().GetResult();
        Items.Add(new Source(name, copy.Name, copy.Length, options.Encoding, cancellationToken));
    }
}
