using System.Text.Json;
using QcdMdp.Calendars;
using static QcdMdp.Files.JsonReaders;

namespace QcdMdp.Files;

/// <summary>
/// Reads and writes <c>learned.effects</c>. An estimate is a list of its size and its standard error.
/// </summary>
internal static class EffectsSection
{
    // Sanity limits, far beyond what a fit gives.
    private const double GreatestFigure = 1e30;
    private const double GreatestVariation = 10;

    private static readonly JsonReader<double?> Figure = NumberFrom(-GreatestFigure, GreatestFigure);

    public static LearnedEffects Read(JsonFields fields) =>
        new(
            [.. fields.Optional("drivers", ListOf(ObjectOf(ReadDriver)))?.OfType<LearnedDriver>() ?? []],
            [.. fields.Optional("occasions", ListOf(ObjectOf(ReadOccasion)))?.OfType<LearnedOccasion>() ?? []],
            fields.Required("variation", NumberFrom(0, GreatestVariation)) ?? 0,
            fields.Optional("lastDay", CalendarSection.Date)
        );

    public static void Write(Utf8JsonWriter json, LearnedEffects effects)
    {
        json.WriteStartObject("effects");
        json.WriteNumber("variation", effects.Variation);
        json.WriteUnlessNull("lastDay", effects.LastDay is { } day ? Invariant($"{day:O}") : null);
        json.WriteStartArray("drivers");
        foreach (var driver in effects.Drivers)
        {
            json.WriteStartObject();
            json.WriteString("name", driver.Name);
            json.WriteBoolean("isPrice", driver.Scale.IsPrice);
            json.WriteUnless("usual", driver.Scale.Usual, usual: 0);
            json.WriteNumber("reach", driver.Scale.Reach);
            WriteEffect(json, driver.Effect);
            json.WriteMap("usualPrices", driver.UsualPrices, (key, price) =>
                json.WriteOnOneLine(key, [price.First, price.Last])
            );
            if (driver.OfRise is { } rise)
            {
                json.WriteStartObject("rise");
                WriteEffect(json, rise);
                json.WriteEndObject();
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("occasions");
        foreach (var occasion in effects.Occasions)
        {
            json.WriteStartObject();
            json.WriteString("name", occasion.Feast);
            json.WriteUnless("from", occasion.Days.From, usual: 0);
            json.WriteUnless("to", occasion.Days.To, usual: 0);
            WriteEffect(json, occasion.Effect);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteEffect(Utf8JsonWriter json, Effect effect)
    {
        void WriteEstimate(string name, Estimate estimate) =>
            json.WriteOnOneLine(name, [estimate.Size, estimate.Error]);

        WriteEstimate("effect", effect.Usual);
        json.WriteMap("items", effect.Items, WriteEstimate);
    }

    private static LearnedDriver ReadDriver(JsonFields fields)
    {
        var scale = new DriverScale(
            fields.Optional("isPrice", TrueOrFalse) ?? false,
            fields.Optional("usual", Figure) ?? 0,
            fields.Required("reach", NumberFrom(0, GreatestFigure)) ?? 0
        );
        var prices = fields.Optional("usualPrices", MapOf(Numbers(0, GreatestFigure, 2))) ?? [];
        return new LearnedDriver(fields.Required("name", Text) ?? "", scale, ReadEffect(fields))
        {
            OfRise = fields.Optional("rise", ObjectOf(ReadEffect)),
            UsualPrices = prices.ToDictionary(
                item => item.Key,
                item => (item.Value.FirstOrDefault(), item.Value.LastOrDefault())
            ),
        };
    }

    private static LearnedOccasion ReadOccasion(JsonFields fields)
    {
        var days = new DaysAround(fields.Optional("from", WholeNumber) ?? 0, fields.Optional("to", WholeNumber) ?? 0);
        fields.Problems.CheckRange(fields.PlaceOf("from"), days.From, -DaysAround.MaxReach, DaysAround.MaxReach);
        fields.Problems.CheckRange(fields.PlaceOf("to"), days.To, days.From, DaysAround.MaxReach);
        return new LearnedOccasion(fields.Required("name", Text) ?? "", days, ReadEffect(fields));
    }

    private static Effect ReadEffect(JsonFields fields)
    {
        static Estimate AsEstimate(double[]? numbers) => numbers is [var size, var error] ? new(size, error) : default;

        var pair = Numbers(-GreatestFigure, GreatestFigure, 2);
        var items = fields.Optional("items", MapOf(pair)) ?? [];
        return new Effect(
            AsEstimate(fields.Required("effect", pair)),
            items.ToDictionary(item => item.Key, item => AsEstimate(item.Value))
        );
    }
}
