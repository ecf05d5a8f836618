using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Models;

namespace QcdMdp.Files;

/// <summary>Writes the scenario file. What has its default value is left out.</summary>
internal static class ScenarioWriter
{
    // The text goes to a file, not into a page, so keys keep their own letters.
    private static readonly JsonWriterOptions Layout = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>For a scenario that may say what a file cannot.</summary>
    public static string WriteChecked(Scenario scenario)
    {
        ScenarioRules.Enforce(scenario);
        if (scenario.Controller.CustomDetector is not null)
        {
            throw new ScenarioException(
                "controller.customDetector is code, which a file cannot hold. Plan this scenario where it runs."
            );
        }

        var text = Write(scenario);
        var readBack = scenario.Items.Count == 0 ? scenario : ScenarioFile.Parse(text, folder: null);
        if (
            scenario.Items.Keys.FirstOrDefault(key => readBack.Items.GetValueOrDefault(key) != scenario.Items[key]) is
            { } odd
        )
        {
            throw new ScenarioException(
                $"items[{MessageText.Quote(odd)}] lacks a setting that inventory has, and in a file it would "
                    + $"inherit it. "
                    + $"Give that setting only to the items that need it."
            );
        }

        return text;
    }

    public static string Write(Scenario scenario)
    {
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text, Layout))
        {
            json.WriteStartObject();
            json.WriteNumber("version", ScenarioFile.Version);
            if (scenario.Inventory is { } shelf)
            {
                WriteShelf(json, "inventory", shelf, usual: new());
            }

            WriteUnless(json, "discount", scenario.Discount, Scenario.DefaultDiscount);
            WriteUnless(json, "changeProbability", scenario.ChangeProbability, usual: null);
            WriteUnless(json, "rewardNoise", scenario.RewardNoise, usual: null);
            WriteController(json, scenario.Controller);
            WriteSeasonality(json, scenario.Seasonality);
            WriteFamily(json, scenario.Family);
            WriteItems(json, scenario);
            if (scenario.Learned is { } learned)
            {
                WriteLearned(json, learned);
            }

            if (scenario.Regimes.Count > 0)
            {
                new RegimesWriter(json).Write(scenario);
            }

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(text.ToArray());
    }

    private static void WriteShelf(Utf8JsonWriter json, string name, InventorySettings shelf, InventorySettings usual)
    {
        json.WriteStartObject(name);
        WriteUnless(json, "capacity", shelf.Capacity, usual.Capacity);
        WriteUnless(json, "unitCost", shelf.UnitCost, usual.UnitCost);
        WriteUnless(json, "holdingCost", shelf.GivenHoldingCost, usual.GivenHoldingCost);

        // An item's own shortage cost takes the place of the usual fill rate, so its own fill rate is always written.
        var dropsFillRate = shelf.FillRate is null && usual.FillRate is not null;
        WriteUnless(json, "shortageCost", shelf.GivenShortageCost, dropsFillRate ? null : usual.GivenShortageCost);
        WriteUnless(json, "fillRate", shelf.FillRate, usual: null);
        WriteUnless(json, "orderCost", shelf.OrderCost, usual.OrderCost);
        WriteUnless(json, "packSize", shelf.PackSize, usual.PackSize);
        WriteUnless(json, "minimumOrder", shelf.MinimumOrder, usual.MinimumOrder);
        WriteUnless(json, "leadTime", shelf.LeadTime, usual.LeadTime);
        WriteUnless(json, "reviewPeriod", shelf.ReviewPeriod, usual.ReviewPeriod);
        WriteUnless(json, "shelfLife", shelf.ShelfLife, usual.ShelfLife);
        WriteUnless(json, "wasteCost", shelf.WasteCost, usual.WasteCost);
        if (shelf.ReviewDay is { } day && day != usual.ReviewDay)
        {
            json.WriteString("reviewDay", MessageText.KebabCase(day));
        }

        json.WriteEndObject();
    }

    private static void WriteController(Utf8JsonWriter json, ControllerSettings controller)
    {
        json.WriteStartObject("controller");
        json.WriteString("type", MessageText.KebabCase(controller.Type));
        WriteUnless(json, "probeThreshold", controller.ProbeThreshold, usual: null);
        WriteUnless(json, "alarmThreshold", controller.AlarmThreshold, usual: null);
        if (controller.Detector is { } detector)
        {
            json.WriteString("detector", MessageText.KebabCase(detector));
        }

        WriteUnless(json, "window", controller.Window, usual: null);
        WriteUnless(json, "outlierProbability", controller.OutlierProbability, usual: 0);
        WriteUnless(json, "falseAlarmProbability", controller.FalseAlarmProbability, usual: null);
        WriteUnless(json, "meanTimeBetweenFalseAlarms", controller.MeanTimeBetweenFalseAlarms, usual: null);
        WriteUnless(json, "maxNoChangeCost", controller.MaxNoChangeCost, usual: null);
        if (controller.Repeat)
        {
            json.WriteBoolean("repeat", true);
        }

        if (!controller.Probing)
        {
            json.WriteBoolean("probing", false);
        }

        json.WriteEndObject();
    }

    private static void WriteFamily(Utf8JsonWriter json, RegimeFamily? family)
    {
        if (family is null)
        {
            return;
        }

        json.WriteStartObject("family");
        json.WriteString("parameter", family.Parameter);
        json.WriteNumber("min", family.Min);
        json.WriteNumber("max", family.Max);
        json.WriteNumber("resolution", family.Resolution);
        WriteUnless(json, "minimumChange", family.MinimumChange, usual: 0);
        json.WriteEndObject();
    }

    private static void WriteSeasonality(Utf8JsonWriter json, Seasonality? seasonality)
    {
        if (seasonality is null)
        {
            return;
        }

        json.WriteStartObject("seasonality");
        json.WriteNumber("period", seasonality.Period);
        WriteOnOneLine(json, "factors", seasonality.Factors);
        json.WriteEndObject();
    }

    private static void WriteItems(Utf8JsonWriter json, Scenario scenario)
    {
        if (scenario.Items.Count == 0)
        {
            return;
        }

        json.WriteStartObject("items");
        foreach (var (key, shelf) in scenario.Items)
        {
            WriteShelf(json, key, shelf, usual: scenario.Inventory!);
        }

        json.WriteEndObject();
    }

    private static void WriteLearned(Utf8JsonWriter json, LearnedDemand learned)
    {
        json.WriteStartObject("learned");
        json.WriteNumber("version", LearnedSection.Version);
        if (learned.Period is { } period)
        {
            json.WriteString("period", MessageText.KebabCase(period));
        }

        WritePrior(json, learned.Prior);
        WriteHabits(json, learned.Habits);
        json.WriteStartArray("seasons");
        foreach (var group in learned.Groups)
        {
            json.WriteStartObject();
            WriteOnOneLine(json, "weekdays", group.Weekdays);
            WriteOnOneLine(json, "daysOfMonth", group.DaysOfMonth);
            WriteOnOneLine(json, "year", group.Year);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartObject("items");
        foreach (var (key, member) in learned.Members)
        {
            json.WriteStartObject(key);
            WriteUnless(json, "season", member.Group, GroupMember.Usual.Group);
            WriteUnless(json, "strength", member.Strength, GroupMember.Usual.Strength);
            WriteUnless(json, "offset", member.Offset, GroupMember.Usual.Offset);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WritePrior(Utf8JsonWriter json, DemandPrior? prior)
    {
        if (prior is null)
        {
            return;
        }

        json.WriteStartObject("prior");
        json.WriteNumber("level", prior.Level);
        json.WriteNumber("shape", prior.Shape);
        json.WriteNumber("newItemLevel", prior.NewItemLevel);
        WriteOnOneLine(json, "dispersions", prior.Dispersions);
        WriteOnOneLine(json, "memoryScores", prior.MemoryScores);
        json.WriteEndObject();
    }

    private static void WriteHabits(Utf8JsonWriter json, DemandHabits? habits)
    {
        if (habits is null)
        {
            return;
        }

        json.WriteStartObject("habits");
        WriteSurprises(json, "rises", habits.Rises);
        WriteSurprises(json, "falls", habits.Falls);
        WriteSurprises(json, "pauses", habits.Pauses);
        json.WriteNumber("risingShare", habits.RisingShare);
        json.WriteStartArray("horizons");
        foreach (var horizon in habits.Horizons)
        {
            json.WriteStartObject();
            json.WriteNumber("growth", horizon.Growth);
            json.WriteNumber("toRecentAverage", horizon.ToRecentAverage);
            json.WriteNumber("toLongAverage", horizon.ToLongAverage);
            json.WriteNumber("spread", horizon.Spread);
            json.WriteNumber("surgeChance", horizon.SurgeChance);
            json.WriteNumber("surgeHeight", horizon.SurgeHeight);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteSurprises(Utf8JsonWriter json, string name, SurpriseHabit habit)
    {
        json.WriteStartObject(name);
        json.WriteNumber("rate", habit.Rate);
        WriteOnOneLine(json, "endings", habit.Endings);
        json.WriteEndObject();
    }

    private static void WriteUnless(Utf8JsonWriter json, string name, double? value, double? usual)
    {
        if (value is { } number && value != usual)
        {
            json.WriteNumber(name, number);
        }
    }

    private static void WriteOnOneLine(Utf8JsonWriter json, string name, IReadOnlyList<double>? numbers)
    {
        if (numbers is null)
        {
            return;
        }

        json.WritePropertyName(name);
        json.WriteRawValue(
            $"[{string.Join(", ", numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)))}]"
        );
    }
}
