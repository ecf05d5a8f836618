using System.Text.Json;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Profiles;

/// <summary>Reads profiles: those that are built in, from the folder Systems, and a user's own.</summary>
internal static class ProfileFile
{
    /// <summary>What <c>--profile</c> is given to use no profile at all.</summary>
    public const string None = "none";

    /// <summary>The version that describes a system. A <see cref="SavedProfile"/> has the next.</summary>
    public const int SystemVersion = 1;

    private const string ResourcePrefix = "Systems.";

    /// <summary>A hundred times the longest that is built in.</summary>
    private const int MaxBytes = 1 << 20;

    public static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    /// <summary>By the name of the file, such as shopify-orders.</summary>
    public static IReadOnlyDictionary<string, Profile> BuiltIn => field ??= ReadBuiltIn();

    /// <summary>What the numbers mean by which those systems type their movements.</summary>
    public static IEnumerable<Func<string, RowEffect>> CodeTables =>
        BuiltIn
            .Values.SelectMany(profile => profile.Rows)
            .Where(rule => rule.TypesMovements && rule.Sales.All(code => code.All(char.IsAsciiDigit)))
            .Select(Func<string, RowEffect> (rule) => rule.EffectOf);

    /// <param name="nameOrPath">The name of a profile that is built in, or a file.</param>
    public static Profile Load(string nameOrPath) =>
        BuiltIn.GetValueOrDefault(nameOrPath) ?? ReadFile(nameOrPath, Read);

    /// <summary>Reads the fields of a user's profile, of either version.</summary>
    public static T ReadFile<T>(string path, Func<ProfileFields, T> read)
    {
        if (!File.Exists(path))
        {
            throw new LogException(
                $"--profile is {MessageText.Quote(path)}, which is neither a file nor a known system. "
                    + MessageText.SuggestName(path, [.. BuiltIn.Keys, None])
            );
        }

        try
        {
            return new FileInfo(path).Length <= MaxBytes
                ? Parse(path, File.ReadAllText(path), read)
                : throw Invalid(path, Invariant($"it is longer than {MaxBytes} bytes, which is the limit."));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new LogException($"{path} cannot be read: {error.Message} Check its permissions.", error);
        }
    }

    private static SortedDictionary<string, Profile> ReadBuiltIn()
    {
        var assembly = typeof(ProfileFile).Assembly;
        var profiles = new SortedDictionary<string, Profile>(StringComparer.OrdinalIgnoreCase);
        foreach (var resource in assembly.GetManifestResourceNames())
        {
            if (resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            {
                using var text = new StreamReader(assembly.GetManifestResourceStream(resource)!);
                profiles[resource[ResourcePrefix.Length..]] = Parse(resource, text.ReadToEnd(), Read);
            }
        }

        return profiles;
    }

    private static T Parse<T>(string file, string text, Func<ProfileFields, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            return read(new ProfileFields(document.RootElement, problem => Invalid(file, problem)));
        }
        catch (JsonException error)
        {
            throw Invalid(file, Invariant($"line {error.LineNumber + 1} is not JSON."));
        }
        catch (InvalidOperationException)
        {
            // The parser finds this only when a name or a value is read.
            throw Invalid(file, @"an escape such as \ud800 is half of a character. Write the character itself.");
        }
    }

    private static Profile Read(ProfileFields fields)
    {
        fields.Version(latest: SystemVersion);
        var profile = new Profile
        {
            Name = fields.Text("name"),
            Signature = fields.List("signature"),
            Needs = fields.List("needs"),
            Time = fields.List("time"),
            Item = fields.List("item"),
            ItemName = fields.List("itemName"),
            Variant = fields.List("variant"),
            Site = fields.List("site"),
            Quantity = fields.List("quantity"),
            Unit = fields.List("unit"),
            BaseQuantity = fields.List("baseQuantity"),
            BaseUnit = fields.List("baseUnit"),
            Order = fields.List("order"),
            From = fields.List("from"),
            To = fields.List("to"),
            Drivers = fields.List("drivers"),
            Rows = [.. fields.Objects("rows").Select(ReadRule)],
        };
        fields.Finish("name", "time", "item", "quantity");
        return profile;
    }

    private static ProfileRule ReadRule(ProfileFields fields)
    {
        var rule = new ProfileRule
        {
            Column = fields.List("column"),
            When = fields.List("when"),
            Sales = fields.List("sales"),
            Reversals = fields.List("reversals"),
            Returns = fields.List("returns"),
            LeaveOut = fields.List("leaveOut"),
            Otherwise = fields.Choice<UnlistedValue>("otherwise"),
        };
        fields.Finish("column");
        return rule;
    }

    private static LogException Invalid(string file, string problem) => new($"{file} is not a profile: {problem}");
}
