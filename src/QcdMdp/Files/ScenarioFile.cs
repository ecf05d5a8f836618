using System.Text.Json;
using QcdMdp.Inventory;
using QcdMdp.Models;
using static QcdMdp.Files.JsonReaders;

namespace QcdMdp.Files;

/// <summary>Reads the scenario file. Its nested objects are read by <see cref="ScenarioSections"/>.</summary>
internal static class ScenarioFile
{
    public const int Version = 1;

    /// <summary>Room for large transition tables, while a wrong file is refused before it fills the memory.</summary>
    private const int MaxMegabytes = 64;

    private static readonly JsonDocumentOptions JsonOptions = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static Scenario Load(string path)
    {
        if (PlanFile.IsAt(path))
        {
            return LoadPlan(path).Scenario;
        }

        var text = TextFile.ReadAll(path, MaxMegabytes);
        try
        {
            return Parse(text, folder: Path.GetDirectoryName(Path.GetFullPath(path))!);
        }
        catch (ScenarioException refusal)
        {
            throw new ScenarioException([.. refusal.Problems.Select(problem => $"{path}: {problem}")]);
        }
    }

    /// <summary>Reads a plan file that stands in for a scenario file, so its faults are a scenario's.</summary>
    public static Plan LoadPlan(string path)
    {
        try
        {
            return Plan.Load(path);
        }
        catch (Streaming.StateException refusal)
        {
            throw new ScenarioException(refusal.Message);
        }
    }

    /// <param name="json">The file's text.</param>
    /// <param name="folder">Where an item table or a calendar is looked for. Null if it may name none.</param>
    public static Scenario Parse(string json, string? folder)
    {
        try
        {
            using var document = JsonDocument.Parse(json, JsonOptions);
            return ReadAndCheck(document.RootElement, folder);
        }
        catch (JsonException error)
        {
            // The parser's message ends with the position, which it counts from 0.
            var reason = error.Message.Split(" LineNumber")[0];
            throw new ScenarioException(
                Invariant(
                    $"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1} is not valid JSON: {reason}"
                )
            );
        }
        catch (InvalidOperationException error)
        {
            // Text is decoded only when it is read, and half of a surrogate pair fails then.
            throw new ScenarioException($"Some text is not valid Unicode: {error.Message}");
        }
    }

    private static Scenario ReadAndCheck(JsonElement root, string? folder)
    {
        var problems = new Problems();
        var readDraft = ObjectOf(fields => ReadDraft(fields, folder));
        var draft = readDraft(root, place: "", problems);

        // Rules about the whole would only repeat what is wrong with a part that could not be read.
        if (draft is { IsComplete: true })
        {
            ScenarioRules.Check(draft.Scenario, problems);
        }

        problems.ThrowIfAny();
        return draft!.Scenario;
    }

    private static Draft ReadDraft(JsonFields fields, string? folder)
    {
        ReadPreamble(fields);
        var inventory = fields.Optional("inventory", ObjectOf(ScenarioSections.ReadInventory));
        var states = fields.Optional("states", ListOf(TextOrNumber));
        var actions = fields.Optional("actions", ListOf(TextOrNumber));
        var isGeneralMdp = fields.Has("states") && fields.Has("actions");
        CheckOneKindOfPlant(fields, isGeneralMdp);

        var readRegime = ObjectOf(regime =>
            isGeneralMdp
                ? ScenarioSections.ReadMdpRegime(regime, states, actions)
                : ScenarioSections.ReadDemandRegime(regime)
        );
        var regimes = fields.Optional("regimes", ListOf(readRegime)) ?? [];
        var hasPlant = inventory is not null || isGeneralMdp;
        var isComplete = hasPlant && regimes.All(regime => regime is not null);

        // Every other way of being incomplete has noted its own problem.
        if (!isComplete && fields.Problems.Count == 0)
        {
            fields.Problems.Add("regimes", $"holds null. Remove it.");
        }

        var scenario = new Scenario
        {
            Inventory = inventory,
            Discount = fields.Optional("discount", Number) ?? Scenario.DefaultDiscount,
            ChangeProbability = fields.Optional("changeProbability", Number),
            RegimeTransitions = fields
                .Optional("regimeTransitions", ListOf(ListOf(Number)))
                ?.Select(row => ScenarioSections.NullsAsNaN(row ?? []))
                .ToArray(),
            Regimes = [.. regimes.OfType<Regime>()],
            Family = fields.Optional("family", ObjectOf(ScenarioSections.ReadFamily)),
            Seasonality = fields.Optional("seasonality", ObjectOf(ScenarioSections.ReadSeasonality)),
            Learned = fields.Optional("learned", ObjectOf(LearnedSection.Read)),
            Drivers = fields.Optional("drivers", ListOf(Text))?.Select(name => name ?? "").ToArray() ?? [],
            Calendar = fields.Optional("calendar", CalendarSection.Reader(folder)),
            Holidays = fields.Optional("holidays", Text),
            RewardNoise = fields.Optional("rewardNoise", Number),
            Evidence = fields.Optional("evidence", ObjectOf(ScenarioSections.ReadEvidence)),
            Controller = fields.Optional("controller", ObjectOf(ScenarioSections.ReadController)) ?? new(),
            Items = ReadItems(fields, folder, inventory),
        };
        return new Draft(scenario, isComplete);
    }

    private static void ReadPreamble(JsonFields fields)
    {
        // These two are for editors and people. Asking for them makes them known names.
        fields.Optional("$schema", Text);
        fields.Optional("description", Text);

        // Another version's names would all be reported as wrong, so this is said alone.
        var version = fields.Optional("version", WholeNumber) ?? Version;
        if (version != Version)
        {
            throw new ScenarioException(
                Invariant($"version is {version}, and this release reads version {Version}. Upgrade qcdmdp.")
            );
        }
    }

    private static void CheckOneKindOfPlant(JsonFields fields, bool isGeneralMdp)
    {
        var hasBoth = fields.Has("inventory") && (fields.Has("states") || fields.Has("actions"));
        var hasNeither = !fields.Has("inventory") && !isGeneralMdp;
        if (hasBoth || hasNeither)
        {
            fields.Problems.Add(
                "inventory",
                $"must be given, or else both states and actions, but not the two kinds together."
            );
        }
    }

    private static Dictionary<string, InventorySettings> ReadItems(
        JsonFields fields,
        string? folder,
        InventorySettings? inventory
    )
    {
        if (inventory is not null && fields.IsObject("items"))
        {
            return fields.Optional("items", MapOf(ObjectOf(item => ScenarioSections.ReadItem(item, inventory))))!;
        }

        if (fields.Optional("items", Text) is not { } fileName)
        {
            return [];
        }

        if (inventory is null)
        {
            ScenarioRules.AddNeedsInventory("items", fields.Problems);
            return [];
        }

        if (folder is null)
        {
            fields.Problems.Add("items", $"names a file, but must list the items here.");
            return [];
        }

        return ItemTable.Load(Path.Combine(folder, fileName), inventory, fields.Problems);
    }

    /// <summary>What could be read. It is complete if that includes the plant and every regime.</summary>
    private sealed record Draft(Scenario Scenario, bool IsComplete);
}
