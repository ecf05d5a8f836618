using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using QcdMdp.Logs.Profiles;
using QcdMdp.Logs.Stock;

namespace QcdMdp.Logs;

/// <summary>
/// A reading as a file: the flags of a log and of its stock list, and what was found in each. An option that is given
/// comes before the file's. docs/logs.md describes the format.
/// </summary>
internal static class SavedProfile
{
    private const int Version = 2;
    private const string LogPart = "log";
    private const string StockPart = "stock";

    // People read and edit it, and it is never part of a page.
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static LogOptions ApplyTo(LogOptions options) =>
        ReadPart(options.Profile, LogPart, options, options with { Profile = null }, fields =>
            options with
            {
                Profile = fields.OptionalText("profile"),
                Key = Either(options.Key, fields.OptionalList("key")),
                Time = Either(options.Time, fields.OptionalList("time")),
                Demand = Either(options.Demand, fields.OptionalText("demand")),
                Opening = Either(options.Opening, fields.OptionalText("opening")),
                Received = Either(options.Received, fields.OptionalText("received")),
                Closing = Either(options.Closing, fields.OptionalText("closing")),
                Waste = Either(options.Waste, fields.OptionalText("waste")),
                Drivers = Either(options.Drivers, fields.OptionalList("drivers")),
                Where = [.. fields.List("where").Union(options.Where ?? [])],
                Ignore = [.. fields.List("ignore").Union(options.Ignore ?? [])],
                Unit = Either(options.Unit, fields.Value<double>("unit")),
                EmptyDays = Either(options.EmptyDays, fields.OptionalChoice<EmptyDays>("emptyDays")),
                SalesSign = Either(options.SalesSign, fields.OptionalChoice<SalesSign>("salesSign")),
                Period = Either(options.Period, fields.OptionalChoice<LogPeriod>("period")),
                DayStarts = Either(options.DayStarts, fields.Value<TimeOnly>("dayStarts") ?? default),
                Layout = Either(options.Layout, fields.OptionalChoice<LogLayout>("layout")),
                DateOrder = Either(options.DateOrder, fields.OptionalChoice<DateOrder>("dateOrder")),
                DecimalComma = Either(options.DecimalComma, fields.Value<bool>("decimalComma")),
                Encoding = Either(options.Encoding, fields.OptionalText("encoding")),
                Sheet = Either(options.Sheet, fields.OptionalText("sheet")),
                BlankIsZero = Either(options.BlankIsZero, fields.Value<bool>("blankIsZero") ?? false),
                Saved = ReadFindings(options.Profile!, fields.Object("found")),
            }
        );

    public static StockOptions ApplyTo(StockOptions options) =>
        ReadPart(options.Profile, StockPart, options, options, fields =>
            options with
            {
                Key = Either(options.Key, fields.OptionalList("key")),
                OnHand = Either(options.OnHand, fields.OptionalText("onHand")),
                OnOrder = Either(options.OnOrder, fields.OptionalText("onOrder")),
                Unavailable = [.. fields.List("unavailable").Union(options.Unavailable ?? [])],
                Ignore = [.. fields.List("ignore").Union(options.Ignore ?? [])],
                DateOrder = Either(options.DateOrder, fields.OptionalChoice<DateOrder>("dateOrder")),
                DecimalComma = Either(options.DecimalComma, fields.Value<bool>("decimalComma")),
                Saved = ReadFindings(options.Profile!, fields.Object("found")),
            }
        );

    public static void Save(string path, LogOptions options, SavedFindings found) =>
        WritePart(
            path,
            LogPart,
            Fields(
                ("profile", File.Exists(options.Profile) ? Path.GetFullPath(options.Profile) : options.Profile),
                ("key", options.Key),
                ("time", options.Time),
                ("demand", options.Demand),
                ("opening", options.Opening),
                ("received", options.Received),
                ("closing", options.Closing),
                ("waste", options.Waste),
                ("drivers", options.Drivers),
                ("where", options.Where),
                ("ignore", options.Ignore),
                ("unit", options.Unit),
                ("emptyDays", options.EmptyDays),
                ("salesSign", options.SalesSign),
                ("period", options.Period),
                ("dayStarts", options.DayStarts == default ? null : Invariant($"{options.DayStarts:HH:mm}")),
                ("layout", options.Layout),
                ("dateOrder", options.DateOrder),
                ("decimalComma", options.DecimalComma),
                ("encoding", options.Encoding),
                ("sheet", options.Sheet),
                ("blankIsZero", options.BlankIsZero ? true : null),
                ("found", Fields(found))
            )
        );

    public static void Save(string path, StockOptions options, SavedFindings found) =>
        WritePart(
            path,
            StockPart,
            Fields(
                ("key", options.Key),
                ("onHand", options.OnHand),
                ("onOrder", options.OnOrder),
                ("unavailable", options.Unavailable),
                ("ignore", options.Ignore),
                ("dateOrder", options.DateOrder),
                ("decimalComma", options.DecimalComma),
                ("found", Fields(found))
            )
        );

    // Unlike ??, it has the saved field read in any case, so that the field counts as known.
    private static T Either<T>(T given, T saved) => EqualityComparer<T>.Default.Equals(given, default) ? saved : given;

    private static T ReadPart<T>(string? profile, string part, T ifNotSaved, T ifNoPart, Func<ProfileFields, T> read)
    {
        if (profile is null or ProfileFile.None || ProfileFile.BuiltIn.ContainsKey(profile))
        {
            return ifNotSaved;
        }

        return ProfileFile.ReadFile(profile, file =>
        {
            if (file.Version(latest: Version) == ProfileFile.SystemVersion)
            {
                return ifNotSaved;
            }

            var (log, stock) = (file.Object(LogPart), file.Object(StockPart));
            file.Finish(required: stock is null ? LogPart : StockPart);
            var fields = part == LogPart ? log : stock;
            var options = fields is null ? ifNoPart : read(fields);
            fields?.Finish();
            return options;
        });
    }

    private static SavedFindings? ReadFindings(string profile, ProfileFields? fields)
    {
        if (fields is null)
        {
            return null;
        }

        var found = new SavedFindings(profile, fields.List("used"), fields.List("unused"))
        {
            Key = fields.OptionalList("key"),
            Time = fields.OptionalList("time"),
            Demand = fields.OptionalText("demand"),
            DateOrder = fields.OptionalChoice<DateOrder>("dateOrder"),
            DecimalComma = fields.Value<bool>("decimalComma"),
            Values = fields
                .Objects("values")
                .DistinctBy(seen => seen.Text("column"))
                .ToDictionary(seen => seen.Text("column"), seen => seen.List("seen")),
        };
        fields.Finish();
        return found;
    }

    private static JsonObject Fields(SavedFindings found) =>
        Fields(
            ("used", found.Used),
            ("unused", found.Unused),
            ("key", found.Key),
            ("time", found.Time),
            ("demand", found.Demand),
            ("dateOrder", found.DateOrder),
            ("decimalComma", found.DecimalComma),
            ("values", found.Values.Select(seen => Fields(("column", seen.Key), ("seen", seen.Value))).ToList())
        );

    /// <summary>An object of those fields that say something.</summary>
    private static JsonObject Fields(params (string Name, object? Value)[] fields) =>
        new(
            fields
                .Select(field => KeyValuePair.Create(field.Name, ToJson(field.Value)))
                .Where(field => field.Value is not (null or JsonArray { Count: 0 }))
        );

    private static JsonNode? ToJson(object? value) =>
        value switch
        {
            JsonNode node => node,
            string text => text,
            bool isSet => isSet,
            double number => number,
            Enum choice => JsonNamingPolicy.KebabCaseLower.ConvertName($"{choice}"),
            IEnumerable<object> list => new JsonArray([.. list.Select(ToJson)]),
            _ => null,
        };

    private static void WritePart(string path, string part, JsonObject fields)
    {
        try
        {
            var profile = File.Exists(path) && new FileInfo(path).Length > 0 ? ReadToReplace(path) : Fields();
            profile["version"] = Version;
            profile[part] = fields;
            File.WriteAllText(path, profile.ToJsonString(Readable) + "\n");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new LogException(
                $"{path} cannot be written: {error.Message} Choose another place for the profile.",
                error
            );
        }
    }

    private static JsonObject ReadToReplace(string path)
    {
        try
        {
            if (ProfileFile.ReadFile(path, file => file.Version(latest: Version)) == Version)
            {
                return JsonNode.Parse(File.ReadAllText(path), documentOptions: ProfileFile.Lenient)!.AsObject();
            }
        }
        catch (LogException)
        {
            // It is refused below, like a system's profile.
        }

        throw new LogException(
            $"{path} is not a saved profile, and is left as it is. Choose another name for the profile."
        );
    }
}
