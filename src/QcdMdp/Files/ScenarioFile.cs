using System.Text.Json;
using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Models;
using static QcdMdp.Files.JsonFields;

namespace QcdMdp.Files;

/// <summary>The scenario file. Comments and trailing commas are allowed.</summary>
internal static class ScenarioFile
{
    private const int Version = 1;

    public static Scenario Load(string path)
    {
        var text = TextFile.ReadAll(path, maxMegabytes: 64);
        try
        {
            return Parse(text, Path.GetDirectoryName(Path.GetFullPath(path))!);
        }
        catch (ScenarioException e)
        {
            throw new ScenarioException([.. e.Problems.Select(problem => $"{path}: {problem}")]);
        }
    }

    public static Scenario Parse(string json, string folder)
    {
        try
        {
            using var document = JsonDocument.Parse(
                json,
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            var problems = new Problems();
            var whole = true;
            var scenario = Object(fields => Read(fields, folder, ref whole))(document.RootElement, "", problems);
            if (scenario is not null && whole)
            {
                ScenarioRules.Check(scenario, problems);
            }
            problems.ThrowIfAny();
            return scenario!;
        }
        catch (JsonException e)
        {
            throw new ScenarioException(
                Invariant(
                    $"line {e.LineNumber + 1}, column {e.BytePositionInLine + 1} is not valid JSON: {e.Message.Split(" LineNumber")[0]}"
                )
            );
        }
        catch (InvalidOperationException e)
        {
            throw new ScenarioException($"Some text is not valid Unicode: {e.Message}");
        }
    }

    private static Scenario Read(JsonFields f, string folder, ref bool whole)
    {
        f.Optional("$schema", Text);
        f.Optional("description", Text);
        if (f.Optional("version", Whole) is { } version and not Version)
        {
            throw new ScenarioException(
                Invariant($"version is {version}, and this release reads version {Version}. Upgrade qcdmdp.")
            );
        }

        var inventory = f.Optional("inventory", Object(ReadInventory));
        var states = f.Optional("states", List(Name));
        var actions = f.Optional("actions", List(Name));
        var general = f.Has("states") && f.Has("actions");
        if (f.Has("inventory") ? f.Has("states") || f.Has("actions") : !general)
        {
            f.Problems.Add(
                "inventory",
                $"must be given, or else both states and actions, but not the two kinds together."
            );
        }
        var regimes = f.Optional("regimes", List(Object(regime => ReadRegime(regime, general, states, actions)))) ?? [];

        // Rules about the whole would only repeat what is wrong with a part that could not be read.
        whole = regimes.All(regime => regime is not null) && (inventory is not null || general);
        if (!whole && f.Problems.Count == 0)
        {
            f.Problems.Add("regimes", $"holds null. Remove it.");
        }
        var scenario = new Scenario
        {
            Inventory = inventory,
            Discount = f.Optional("discount", Number) ?? 0.99,
            ChangeProbability = f.Optional("changeProbability", Number),
            Regimes = [.. regimes.OfType<Regime>()],
            Family = f.Optional("family", Object(ReadFamily)),
            Seasonality = f.Optional("seasonality", Object(ReadSeasonality)),
            RewardNoise = f.Optional("rewardNoise", Number),
            Controller = f.Optional("controller", Object(ReadController)) ?? new(),
        };
        if (f.Optional("items", Text) is not { } table)
        {
            return scenario;
        }
        if (inventory is not null)
        {
            return scenario with { Items = ItemTable.Load(Path.Combine(folder, table), inventory, f.Problems) };
        }
        f.Problems.Add("items", $"applies only to an inventory scenario. Remove it, or add 'inventory'.");
        return scenario;
    }

    private static string? Name(JsonElement element, string place, Problems problems) =>
        element.ValueKind == JsonValueKind.Number ? element.GetRawText() : Text(element, place, problems);

    private static InventorySettings ReadInventory(JsonFields f) =>
        new()
        {
            Capacity = f.Optional("capacity", Whole),
            UnitCost = f.Optional("unitCost", Number) ?? 0,
            HoldingCost = f.Required("holdingCost", Number) ?? 1,
            ShortageCost = f.Required("shortageCost", Number) ?? 1,
            OrderCost = f.Optional("orderCost", Number) ?? 0,
            PackSize = f.Optional("packSize", Whole) ?? 1,
            MinimumOrder = f.Optional("minimumOrder", Whole) ?? 0,
            LeadTime = f.Optional("leadTime", Whole) ?? 0,
        };

    private static ControllerSettings ReadController(JsonFields f) =>
        new()
        {
            Type = f.Optional("type", Choice<ControllerType>) ?? ControllerType.TwoThreshold,
            Detector = f.Optional("detector", Choice<DetectorType>),
            ProbeThreshold = f.Optional("probeThreshold", Number),
            AlarmThreshold = f.Optional("alarmThreshold", Number),
            Window = f.Optional("window", Whole),
            Repeat = f.Optional("repeat", Flag) ?? false,
            OutlierProbability = f.Optional("outlierProbability", Number) ?? 0,
            Probing = f.Optional("probing", Flag) ?? true,
            FalseAlarmProbability = f.Optional("falseAlarmProbability", Number),
            MeanTimeBetweenFalseAlarms = f.Optional("meanTimeBetweenFalseAlarms", Number),
            MaxNoChangeCost = f.Optional("maxNoChangeCost", Number),
        };

    private static RegimeFamily? ReadFamily(JsonFields f)
    {
        var parameter = f.Optional("parameter", Text) ?? "mean";
        var apart = f.Optional("minimumChange", Number) ?? 0;
        return
            (f.Required("min", Number), f.Required("max", Number), f.Required("resolution", Number))
                is ({ } min, { } max, { } resolution)
            ? new()
            {
                Parameter = parameter,
                Min = min,
                Max = max,
                Resolution = resolution,
                MinimumChange = apart,
            }
            : null;
    }

    private static Seasonality ReadSeasonality(JsonFields f)
    {
        var factors = f.Optional("factors", List(Number))?.Select(factor => factor ?? double.NaN).ToArray();
        return new()
        {
            Period = (factors is null ? f.Required("period", Whole) : f.Optional("period", Whole))
                ?? factors?.Length
                ?? 1,
            Factors = factors,
        };
    }

    private static Regime? ReadRegime(JsonFields f, bool general, string?[]? states, string?[]? actions)
    {
        var name = f.Required("name", Text) ?? f.Place("name");
        if (!general)
        {
            return f.Required("demand", Object(ReadDemand)) is { } demand ? new Regime(name, demand) : null;
        }
        return MdpTables.Read(f, states, actions) is { } mdp ? new Regime(name, mdp) : null;
    }

    private static Demand? ReadDemand(JsonFields f)
    {
        switch (f.Required("type", OneOf("poisson", "uniform", "negative-binomial", "empirical")))
        {
            case "poisson":
                return f.Required("mean", Number) is { } rate ? Demand.Poisson(rate) : null;
            case "uniform":
                return (f.Required("min", Whole), f.Required("max", Whole)) is ({ } min, { } max)
                    ? Demand.Uniform(min, max)
                    : null;
            case "negative-binomial":
                return (f.Required("mean", Number), f.Required("variance", Number)) is ({ } mean, { } variance)
                    ? Demand.NegativeBinomial(mean, variance)
                    : null;
            case "empirical":
                return f.Required("probabilities", List(Number)) is { } list
                    ? Demand.Empirical(list.Select(p => p ?? double.NaN))
                    : null;
            default:
                f.SkipRest();
                return null;
        }
    }
}
