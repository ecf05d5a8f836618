using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Models;
using static QcdMdp.Files.JsonReaders;

namespace QcdMdp.Files;

/// <summary>
/// Reads the objects within a scenario file. Where one has a problem, it is returned as null or with stand-in values,
/// so that reading can go on to find the others.
/// </summary>
internal static class ScenarioSections
{
    public static InventorySettings ReadInventory(JsonFields fields) => ReadItem(fields, new InventorySettings());

    /// <summary>One key's settings, where they differ from the usual ones.</summary>
    public static InventorySettings ReadItem(JsonFields fields, InventorySettings usual)
    {
        var item = usual;
        foreach (var setting in ItemSetting.All)
        {
            var value = setting.IsWhole
                ? fields.Optional(setting.Name, WholeNumber)
                : fields.Optional(setting.Name, Number);
            item = value is { } given ? setting.Apply(item, given) : item;
        }

        return item with
        {
            ReviewDay = fields.Optional("reviewDay", MemberOf<DayOfWeek>) ?? usual.ReviewDay,
            LeadTimes = fields.Optional("leadTimes", ListOf(Number)) is { } chances
                ? NullsAsNaN(chances)
                : item.LeadTimes,
            Backorders = fields.Optional("backorders", TrueOrFalse) ?? usual.Backorders,
        };
    }

    public static ControllerSettings ReadController(JsonFields fields) =>
        new()
        {
            Type = fields.Optional("type", MemberOf<ControllerType>) ?? ControllerType.TwoThreshold,
            Detector = fields.Optional("detector", MemberOf<DetectorType>),
            ProbeThreshold = fields.Optional("probeThreshold", Number),
            AlarmThreshold = fields.Optional("alarmThreshold", Number),
            Window = fields.Optional("window", WholeNumber),
            Repeat = fields.Optional("repeat", TrueOrFalse) ?? false,
            OutlierProbability = fields.Optional("outlierProbability", Number) ?? 0,
            Probing = fields.Optional("probing", TrueOrFalse) ?? true,
            ProbeBudget = fields.Optional("probeBudget", Number),
            FalseAlarmProbability = fields.Optional("falseAlarmProbability", Number),
            MeanTimeBetweenFalseAlarms = fields.Optional("meanTimeBetweenFalseAlarms", Number),
            MaxNoChangeCost = fields.Optional("maxNoChangeCost", Number),
        };

    public static LogEvidence? ReadEvidence(JsonFields fields)
    {
        if (fields.Optional("version", WholeNumber) is { } version and not LogEvidence.Version)
        {
            fields.Problems.Add(
                fields.PlaceOf("version"),
                $"is {version}, and this release reads version {LogEvidence.Version}. Upgrade qcdmdp."
            );
            fields.SkipRest();
            return null;
        }

        // A null becomes a count that the rules refuse.
        var visits = fields.Required("visits", ListOf(ListOf(WholeNumber))) ?? [];
        return new LogEvidence
        {
            Visits = [.. visits.Select(row => (row ?? []).Select(count => count ?? -1).ToArray())],
            CostSpread = fields.Optional("costSpread", Number) ?? 0,
            RuleKnewMore = fields.Optional("ruleKnewMore", TrueOrFalse) ?? false,
            MayHaveMore = fields.Optional("mayHaveMore", TrueOrFalse) ?? false,
        };
    }

    public static RegimeFamily? ReadFamily(JsonFields fields)
    {
        var parameter = fields.Optional("parameter", Text) ?? "mean";
        var minimumChange = fields.Optional("minimumChange", Number) ?? 0;
        var min = fields.Required("min", Number);
        var max = fields.Required("max", Number);
        var resolution = fields.Required("resolution", Number);
        if (min is null || max is null || resolution is null)
        {
            return null;
        }

        return new RegimeFamily
        {
            Parameter = parameter,
            Min = min.Value,
            Max = max.Value,
            Resolution = resolution.Value,
            MinimumChange = minimumChange,
        };
    }

    public static Seasonality ReadSeasonality(JsonFields fields)
    {
        if (fields.Optional("factors", ListOf(Number)) is not { } factors)
        {
            return new Seasonality { Period = fields.Required("period", WholeNumber) ?? 1 };
        }

        return new Seasonality
        {
            Period = fields.Optional("period", WholeNumber) ?? factors.Length,
            Factors = NullsAsNaN(factors),
        };
    }

    public static Regime? ReadDemandRegime(JsonFields fields)
    {
        var name = ReadRegimeName(fields);
        var demand = fields.Required("demand", ObjectOf(ReadDemand));
        return demand is null ? null : new Regime(name, demand);
    }

    public static Regime? ReadMdpRegime(JsonFields fields, string?[]? states, string?[]? actions)
    {
        var name = ReadRegimeName(fields);
        var mdp = MdpTables.Read(fields, states, actions);
        return mdp is null ? null : new Regime(name, mdp);
    }

    // The place stands in for a missing name, since no other regime has it.
    private static string ReadRegimeName(JsonFields fields) => fields.Required("name", Text) ?? fields.PlaceOf("name");

    private static Demand? ReadDemand(JsonFields fields)
    {
        switch (fields.Required("type", OneOf("poisson", "uniform", "negative-binomial", "empirical")))
        {
            case "poisson":
                return fields.Required("mean", Number) is { } mean ? Demand.Poisson(mean) : null;
            case "uniform":
                return ReadUniform(fields);
            case "negative-binomial":
                return ReadNegativeBinomial(fields);
            case "empirical":
                var probabilities = fields.Required("probabilities", ListOf(Number));
                return probabilities is null ? null : Demand.Empirical(NullsAsNaN(probabilities));
            default:
                fields.SkipRest();
                return null;
        }
    }

    private static Demand? ReadUniform(JsonFields fields)
    {
        var min = fields.Required("min", WholeNumber);
        var max = fields.Required("max", WholeNumber);
        return min is null || max is null ? null : Demand.Uniform(min.Value, max.Value);
    }

    private static Demand? ReadNegativeBinomial(JsonFields fields)
    {
        var mean = fields.Required("mean", Number);
        var variance = fields.Required("variance", Number);
        return mean is null || variance is null ? null : Demand.NegativeBinomial(mean.Value, variance.Value);
    }

    /// <summary>NaN is then refused by the rules, at its place.</summary>
    public static double[] NullsAsNaN(double?[] numbers) => [.. numbers.Select(number => number ?? double.NaN)];
}
