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

    /// <param name="scenario">The scenario.</param>
    /// <param name="namesCalendarFile">False to list the rows even of a calendar that came from a file.</param>
    public static string Write(Scenario scenario, bool namesCalendarFile = false)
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

            json.WriteUnless("discount", scenario.Discount, Scenario.DefaultDiscount);
            json.WriteUnless("changeProbability", scenario.ChangeProbability, usual: null);
            json.WriteUnless("rewardNoise", scenario.RewardNoise, usual: null);
            WriteController(json, scenario.Controller);
            WriteSeasonality(json, scenario.Seasonality);
            WriteFamily(json, scenario.Family);
            WriteKnownAhead(json, scenario, namesCalendarFile);
            WriteItems(json, scenario);
            if (scenario.Learned is { } learned)
            {
                WriteLearned(json, learned);
            }

            if (scenario.Regimes.Count > 0)
            {
                new RegimesWriter(json).Write(scenario);
            }

            WriteEvidence(json, scenario.Evidence);

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(text.ToArray());
    }

    private static void WriteEvidence(Utf8JsonWriter json, LogEvidence? evidence)
    {
        if (evidence is null)
        {
            return;
        }

        json.WriteStartObject("evidence");
        json.WriteNumber("version", LogEvidence.Version);
        json.WriteNumber("costSpread", evidence.CostSpread);
        json.WriteBoolean("ruleKnewMore", evidence.RuleKnewMore);
        json.WriteBoolean("mayHaveMore", evidence.MayHaveMore);
        json.WritePropertyName("visits");
        json.WriteRawValue($"[{string.Join(", ", evidence.Visits.Select(row => $"[{string.Join(", ", row)}]"))}]");
        json.WriteEndObject();
    }

    private static void WriteShelf(Utf8JsonWriter json, string name, InventorySettings shelf, InventorySettings usual)
    {
        json.WriteStartObject(name);
        json.WriteUnless("capacity", shelf.Capacity, usual.Capacity);
        json.WriteUnless("unitCost", shelf.UnitCost, usual.UnitCost);
        json.WriteUnless("holdingCost", shelf.GivenHoldingCost, usual.GivenHoldingCost);

        // An item's own shortage cost takes the place of the usual fill rate, so its own fill rate is always written.
        var dropsFillRate = shelf.FillRate is null && usual.FillRate is not null;
        json.WriteUnless("shortageCost", shelf.GivenShortageCost, dropsFillRate ? null : usual.GivenShortageCost);
        json.WriteUnless("fillRate", shelf.FillRate, usual: null);
        json.WriteUnless("orderCost", shelf.OrderCost, usual.OrderCost);
        json.WriteUnless("packSize", shelf.PackSize, usual.PackSize);
        json.WriteUnless("minimumOrder", shelf.MinimumOrder, usual.MinimumOrder);
        // Likewise its own lead time takes the place of the usual chances.
        json.WriteUnless("leadTime", shelf.LeadTime, usual.LeadTimes is null ? usual.LeadTime : null);
        json.WriteOnOneLine("leadTimes", shelf.LeadTimes);
        if (shelf.Backorders != usual.Backorders)
        {
            json.WriteBoolean("backorders", shelf.Backorders);
        }

        json.WriteUnless("reviewPeriod", shelf.ReviewPeriod, usual.ReviewPeriod);
        json.WriteUnless("shelfLife", shelf.ShelfLife, usual.ShelfLife);
        json.WriteUnless("wasteCost", shelf.WasteCost, usual.WasteCost);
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
        json.WriteUnless("probeThreshold", controller.ProbeThreshold, usual: null);
        json.WriteUnless("alarmThreshold", controller.AlarmThreshold, usual: null);
        if (controller.Detector is { } detector)
        {
            json.WriteString("detector", MessageText.KebabCase(detector));
        }

        json.WriteUnless("window", controller.Window, usual: null);
        json.WriteUnless("outlierProbability", controller.OutlierProbability, usual: 0);
        json.WriteUnless("falseAlarmProbability", controller.FalseAlarmProbability, usual: null);
        json.WriteUnless("meanTimeBetweenFalseAlarms", controller.MeanTimeBetweenFalseAlarms, usual: null);
        json.WriteUnless("maxNoChangeCost", controller.MaxNoChangeCost, usual: null);
        if (controller.Repeat)
        {
            json.WriteBoolean("repeat", true);
        }

        json.WriteUnless("probeBudget", controller.ProbeBudget, usual: null);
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
        json.WriteUnless("minimumChange", family.MinimumChange, usual: 0);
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
        json.WriteOnOneLine("factors", seasonality.Factors);
        json.WriteEndObject();
    }

    private static void WriteKnownAhead(Utf8JsonWriter json, Scenario scenario, bool namesCalendarFile)
    {
        if (scenario.Drivers.Count > 0)
        {
            json.WriteStartArray("drivers");
            foreach (var name in scenario.Drivers)
            {
                json.WriteStringValue(name);
            }

            json.WriteEndArray();
        }

        json.WriteUnlessNull("holidays", scenario.Holidays);
        if (scenario.Calendar is { } calendar)
        {
            CalendarSection.Write(json, calendar, namesCalendarFile);
        }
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
        if (learned.Effects is { } effects)
        {
            EffectsSection.Write(json, effects);
        }

        json.WriteStartArray("seasons");
        foreach (var group in learned.Groups)
        {
            json.WriteStartObject();
            json.WriteOnOneLine("weekdays", group.Weekdays);
            json.WriteOnOneLine("daysOfMonth", group.DaysOfMonth);
            json.WriteOnOneLine("year", group.Year);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartObject("items");
        foreach (var (key, member) in learned.Members)
        {
            json.WriteStartObject(key);
            json.WriteUnless("season", member.Group, GroupMember.Usual.Group);
            json.WriteUnless("strength", member.Strength, GroupMember.Usual.Strength);
            json.WriteUnless("offset", member.Offset, GroupMember.Usual.Offset);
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
        json.WriteOnOneLine("dispersions", prior.Dispersions);
        json.WriteOnOneLine("memoryScores", prior.MemoryScores);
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
        json.WriteOnOneLine("endings", habit.Endings);
        json.WriteEndObject();
    }
}
