namespace QcdMdp.Cli;

/// <summary>A file that a flag asks for. It is checked before the work starts, and takes the place of an older one only once it is whole.</summary>
internal sealed class OutputFile
{
    private readonly string _path;

    private OutputFile(string path) => _path = path;

    /// <exception cref="UsageException">The path cannot be written, or is one of the inputs.</exception>
    public static OutputFile? For(string flag, string? path, IEnumerable<string?> inputs)
    {
        if (path is null)
        {
            return null;
        }
        var full = path.Length == 0 ? "" : Path.GetFullPath(path);
        if (Directory.Exists(full) || !Directory.Exists(Path.GetDirectoryName(full)))
        {
            throw new UsageException(
                $"{flag} is {MessageText.Quote(path)}, but must be a file in a folder that exists."
            );
        }
        return inputs.Any(input => input is { Length: > 0 } && Path.GetFullPath(input) == full)
            ? throw new UsageException(
                $"{flag} is {MessageText.Quote(path)}, which is also an input and would be overwritten. Choose another name."
            )
            : new OutputFile(full);
    }

    public void Write(Action<Stream> write)
    {
        // A device or a link is written through, not replaced.
        var direct = _path.StartsWith("/dev/", StringComparison.Ordinal) || new FileInfo(_path).LinkTarget is not null;
        var draft = direct ? _path : Invariant($"{_path}.{Environment.ProcessId}.part");
        try
        {
            using (var stream = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite))
            {
                write(stream);
            }
            if (!direct)
            {
                File.Move(draft, _path, overwrite: true);
            }
        }
        finally
        {
            if (!direct && File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }
}
