using System.Security.Cryptography;
using System.Text.Json;

namespace QcdMdp.Hosting.Settings;

/// <summary>A scenario file and the tables that it names, as they were at one moment.</summary>
internal sealed class ScenarioFiles
{
    /// <summary>The hex digits of a fingerprint: enough to tell files apart, and few enough to read.</summary>
    private const int FingerprintDigits = 12;

    private static readonly string[] TableFields = ["items", "calendar"];

    private readonly Dictionary<string, bool> _tableEndsLine;

    private ScenarioFiles(string path)
    {
        FullPath = path;
        var ownHash = HashOf(path);
        var tables = TablesNamedIn(path);
        var hash = SHA256.HashData([.. ownHash, .. tables.Values.SelectMany(HashOf)]);
        Fingerprint = Convert.ToHexStringLower(hash)[..FingerprintDigits];
        _tableEndsLine = tables.ToDictionary(table => table.Key, table => EndsWithLineBreak(table.Value));
    }

    public string FullPath { get; }

    /// <summary>The same for files with the same bytes.</summary>
    public string Fingerprint { get; }

    public bool HaveChanged => Look(FullPath).Fingerprint != Fingerprint;

    /// <summary>It never fails: a file that cannot be read is left for loading to explain.</summary>
    public static ScenarioFiles Look(string path) => new(path);

    /// <summary>
    /// The field of a table that ended with a line break before and now does not, as one half written would not.
    /// </summary>
    public string? TableCutShortSince(ScenarioFiles earlier) =>
        _tableEndsLine.Keys.FirstOrDefault(table =>
            !_tableEndsLine[table] && earlier._tableEndsLine.GetValueOrDefault(table)
        );

    private static byte[] HashOf(string? path) => Read(path, SHA256.HashData, otherwise: []);

    private static bool EndsWithLineBreak(string path) =>
        Read(
            path,
            file =>
            {
                // In UTF-16 a zero byte may follow it.
                file.Seek(-Math.Min(file.Length, 2), SeekOrigin.End);
                return (file.ReadByte(), file.ReadByte()) is (_, '\n') or ('\n', 0);
            },
            otherwise: false
        );

    // Their paths, by the field that names each.
    private static Dictionary<string, string> TablesNamedIn(string path) =>
        Read(
            path,
            file =>
            {
                var lenient = new JsonDocumentOptions
                {
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                };
                using var scenario = JsonDocument.Parse(file, lenient);
                bool NamesTable(string field) =>
                    scenario.RootElement.TryGetProperty(field, out var value)
                    && value.ValueKind == JsonValueKind.String;
                string PathIn(string field) =>
                    Path.Combine(Path.GetDirectoryName(path)!, scenario.RootElement.GetProperty(field).GetString()!);
                return TableFields.Where(NamesTable).ToDictionary(field => field, PathIn);
            },
            otherwise: []
        );

    private static T Read<T>(string? path, Func<Stream, T> read, T otherwise) =>
        Attempt(
            path,
            existing =>
            {
                // A pipe can be read only once, and that is for loading to do. It has no length.
                if (
                    (File.ResolveLinkTarget(existing, returnFinalTarget: true) as FileInfo ?? new(existing)).Length == 0
                )
                {
                    return otherwise;
                }

                using var file = new FileStream(
                    existing,
                    FileMode.Open,
                    FileAccess.Read,
                    FileShare.ReadWrite | FileShare.Delete
                );
                return file.CanSeek ? read(file) : otherwise;
            },
            otherwise
        );

    private static T Attempt<T>(string? path, Func<string, T> use, T otherwise)
    {
        try
        {
            return path is null ? otherwise : use(path);
        }
        catch (Exception e)
            when (e
                    is IOException
                        or UnauthorizedAccessException
                        or JsonException
                        or InvalidOperationException
                        or ArgumentException
            )
        {
            return otherwise;
        }
    }
}
