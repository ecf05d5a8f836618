using System.Text.Json;
using QcdMdp.Calendars;
using static QcdMdp.Files.JsonReaders;

namespace QcdMdp.Files;

/// <summary>Reads and writes a scenario file's <c>calendar</c>: the name of a table, or its rows.</summary>
internal static class CalendarSection
{
    /// <summary>Looks for a table in a folder. With no folder, the rows must be listed.</summary>
    public static JsonReader<ShopCalendar> Reader(string? folder) =>
        (element, place, problems) =>
        {
            if (element.ValueKind == JsonValueKind.String && folder is not null)
            {
                return CalendarTable.Load(Path.Combine(folder, element.GetString()!), problems);
            }

            var days = new CalendarDays();
            foreach (var (index, row) in (ListOf(ObjectOf(ReadRow))(element, place, problems) ?? []).Index())
            {
                if (row is not null)
                {
                    days.Add(row, Invariant($"{place}[{index}]"), problems);
                }
            }

            return new ShopCalendar(days);
        };

    public static DateOnly? Date(JsonElement element, string place, Problems problems) =>
        Text(element, place, problems) is { } text ? new CalendarDates([text]).Read(text, place, problems) : null;

    public static void Write(Utf8JsonWriter json, ShopCalendar calendar, bool namesFile)
    {
        if (namesFile && calendar.FullPath is { } path)
        {
            json.WriteString("calendar", path);
            return;
        }

        json.WriteStartArray("calendar");
        foreach (var row in calendar.Days.ToRows())
        {
            json.WriteStartObject();
            json.WriteString("date", Invariant($"{row.Date:yyyy-MM-dd}"));
            json.WriteUnlessNull("item", row.Key);
            json.WriteUnlessNull("event", row.Event);
            json.WriteUnless("factor", row.Factor, usual: null);
            if (row.Closed is { } isClosed)
            {
                json.WriteBoolean("closed", isClosed);
            }

            json.WriteMap("drivers", row.Drivers, json.WriteNumber);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static CalendarRow? ReadRow(JsonFields fields)
    {
        var date = fields.Required("date", Date);
        var row = new CalendarRow(date.GetValueOrDefault())
        {
            Key = fields.Optional("item", TextOrNumber),
            Event = fields.Optional("event", Text),
            Factor = fields.Optional("factor", Number),
            Closed = fields.Optional("closed", TrueOrFalse),
            Drivers = fields
                .Optional("drivers", MapOf(Number))
                ?.ToDictionary(driver => driver.Key, driver => driver.Value!.Value),
        };
        return date is null ? null : row;
    }
}
