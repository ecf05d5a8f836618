using System.IO.Compression;

namespace QcdMdp.Logs.Files;

/// <summary>
/// The files that a list of paths stands for. Pipes and what zips hold are copied to temporary files, since a log is
/// read more than once, and disposing deletes the copies.
/// </summary>
/// <param name="encodingName">The encoding that the user names.</param>
/// <param name="note">Told of files that are left out.</param>
/// <param name="cancellationToken">Stops the copying, and any later reading.</param>
internal sealed class LogFileSet(string? encodingName, Action<string> note, CancellationToken cancellationToken)
    : IDisposable
{
    /// <summary>The characters of file names that fit in a note.</summary>
    private const int MaxListLength = 200;

    /// <summary>What is read from a folder. A file given explicitly may end in anything.</summary>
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
        ".ods",
        ".parquet",
        ".gz",
        ".zip",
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
        return hasLogExtension && !isHidden && !isExcelLock && !isReadme;
    }

    private static bool StartsLikeZip(string path)
    {
        using var file = LogFileStream.OpenShared(path);
        Span<byte> start = stackalloc byte[ZipArchives.Signature.Length];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual(ZipArchives.Signature);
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
        var logs = paths.FindAll(path => File.Exists(path) && LooksLikeLog(path));
        if (logs.Count == 0)
        {
            throw new LogException(
                $"{folder} holds no log. "
                    + $"Name a file, or a folder with files that end in {string.Join(", ", Extensions)}."
            );
        }

        NoteLeftOut(folder, paths.Except(logs).Select(Path.GetFileName));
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
            AddFileOrArchive(name: path, path, stream.Length);
        }
        else
        {
            AddCopy(path, stream);
        }
    }

    private void AddCopy(string name, Stream input)
    {
        var copy = CreateTemporaryFile();

        // A read from a terminal or an idle pipe ignores the token, so the wait is what gets cancelled.
        var copying = input.CopyToAsync(copy, cancellationToken);
        copying.WaitAsync(cancellationToken).GetAwaiter().GetResult();
        AddFileOrArchive(name, copy.Name, copy.Length);
    }

    private void AddFileOrArchive(string name, string path, long length, bool allowArchive = true)
    {
        if (!StartsLikeZip(path))
        {
            _files.Add(new LogFile(name, path, length, encodingName, cancellationToken));
            return;
        }

        try
        {
            using var zip = new ZipArchive(LogFileStream.OpenShared(path));
            var isOpenDocument = zip.GetEntry(OpenDocumentCursor.ContentPart) is not null;
            if (isOpenDocument || ZipArchives.IsWorkbook(zip))
            {
                ZipArchives.CheckSize(name, zip.Entries, Limits.WorkbookBytes);
                _files.Add(
                    new LogFile(name, path, length, encodingName, cancellationToken) { IsOpenDocument = isOpenDocument }
                );
            }
            else if (allowArchive)
            {
                AddArchive(name, zip);
            }
            else
            {
                throw new LogException($"{name} is a zip inside a zip. Unzip it yourself, and name what it holds.");
            }
        }
        catch (InvalidDataException error)
        {
            throw new LogException(
                $"{name} cannot be read as a workbook or a zip: {error.Message} Copy or export it again.",
                error
            );
        }
    }

    private void AddArchive(string name, ZipArchive zip)
    {
        // macOS adds a hidden twin of each file, and a folder is an entry with no name.
        var files = zip.Entries.Where(entry => entry.Name is not ("" or ['.', ..])).ToList();
        var logs = files
            .Where(entry => LooksLikeLog(entry.Name))
            .OrderBy(entry => entry.FullName, StringComparer.Ordinal)
            .ToList();
        if (logs.Count is 0 or > Limits.ZipEntries)
        {
            throw new LogException(
                Invariant(
                    $"{name} is a zip with {logs.Count} logs, but must hold from 1 to {Limits.ZipEntries} files that "
                        + $"end in {string.Join(", ", Extensions)}. Save the log as xlsx or CSV, or unzip it yourself."
                )
            );
        }

        ZipArchives.CheckSize(name, logs, Limits.ZipBytes);
        NoteLeftOut(name, files.Except(logs).Select(entry => entry.Name));
        foreach (var entry in logs)
        {
            var entryName = $"{name}/{MessageText.OneLine(entry.FullName, MaxListLength)}";
            var copy = CreateTemporaryFile();
            ZipArchives.Unpack(entryName, entry, copy, cancellationToken);
            AddFileOrArchive(entryName, copy.Name, copy.Length, allowArchive: false);
        }
    }

    private void NoteLeftOut(string place, IEnumerable<string?> names)
    {
        var list = string.Join(", ", names);
        if (list.Length > 0)
        {
            note($"Not read in {place}: {MessageText.OneLine(list, MaxListLength)}.");
        }
    }

    private FileStream CreateTemporaryFile()
    {
        var file = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.Write,
            FileShare.Read | FileShare.Delete,
            bufferSize: 0,
            FileOptions.DeleteOnClose
        );
        _temporaryCopies.Add(file);
        return file;
    }
}
