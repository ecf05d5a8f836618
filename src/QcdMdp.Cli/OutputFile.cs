using System.CommandLine;

namespace QcdMdp.Cli;

/// <summary>
/// A file that a flag asks for. It is checked before the work starts, and takes the place of an older one only once it
/// is whole.
/// </summary>
internal sealed class OutputFile
{
    private readonly string _path;

    private OutputFile(string path) => _path = path;

    /// <summary>Null if the flag was not given.</summary>
    /// <exception cref="UsageException">The path cannot be written, or is one of the inputs.</exception>
    public static OutputFile? For(Option<string?> flag, ParseResult parsed, IEnumerable<string?> inputs)
    {
        if (parsed.GetValue(flag) is not { } path)
        {
            return null;
        }

        var given = $"{flag.Name} is {MessageText.Quote(path)}";
        var fullPath = path.Length == 0 ? "" : Path.GetFullPath(path);
        if (Directory.Exists(fullPath) || !Directory.Exists(Path.GetDirectoryName(fullPath)))
        {
            throw new UsageException($"{given}, but must be a file in a folder that exists.");
        }

        if (inputs.Any(input => input is { Length: > 0 } && Path.GetFullPath(input) == fullPath))
        {
            throw new UsageException($"{given}, which is also an input and would be overwritten. Choose another name.");
        }

        return new OutputFile(fullPath);
    }

    public void Write(Action<Stream> write)
    {
        // A device or a link is written through, not replaced.
        if (_path.StartsWith("/dev/", StringComparison.Ordinal) || new FileInfo(_path).LinkTarget is not null)
        {
            WriteTo(_path, write);
            return;
        }

        var draft = Invariant($"{_path}.{Environment.ProcessId}.part");
        try
        {
            WriteTo(draft, write);
            File.Move(draft, _path, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static void WriteTo(string path, Action<Stream> write)
    {
        using var stream = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
        write(stream);
    }
}
