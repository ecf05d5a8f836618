using QcdMdp.Calendars;
using QcdMdp.Control;

namespace QcdMdp.Effects;

/// <summary>What makes a scenario's drivers, calendar and holidays valid.</summary>
internal static class EffectRules
{
    private static readonly string[] Reserved = [DriverNames.Factor, DriverNames.Closed, "event", "date"];

    public static void Check(Scenario scenario, Problems problems)
    {
        var drivers = scenario.Drivers;
        if (drivers.Count > DriverNames.MaxCount)
        {
            problems.Add(
                "drivers",
                $"has {drivers.Count} names, and the limit is {DriverNames.MaxCount}. Keep those that matter most."
            );
            return;
        }

        foreach (var (index, name) in drivers.Index())
        {
            if (FaultOf(name, drivers.Take(index)) is { } fault)
            {
                problems.Add(Invariant($"drivers[{index}]"), $"is {MessageText.Quote(name)}, {fault}");
            }
        }

        foreach (var column in scenario.Calendar?.Drivers ?? [])
        {
            if (!drivers.Any(name => DriverNames.AreSame(name ?? "", column)))
            {
                var known =
                    drivers.Count == 0 ? "" : $" {MessageText.SuggestName(column, [.. drivers.OfType<string>()])}";
                problems.Add(
                    $"calendar: column {MessageText.Quote(column)}",
                    $"is not one of the drivers.{known} Name it in drivers (--drivers), or head it notes if it is none."
                );
            }
        }

        if (scenario.Holidays is { } country && !Feasts.IsCountry(country))
        {
            problems.Add(
                "holidays",
                $"is {MessageText.Quote(country)}, which is not a known country. "
                    + $"Use one of {string.Join(", ", Feasts.Countries())}, "
                    + $"or list its holidays as events in a calendar."
            );
        }
    }

    public static void CheckController(Scenario scenario, Problems problems)
    {
        if (scenario is { Controller.Type: ControllerType.Adaptive, Inventory: not null })
        {
            return;
        }

        (string Name, bool IsGiven)[] settings =
        [
            ("drivers", scenario.Drivers.Count > 0),
            ("calendar", scenario.Calendar is not null),
            ("holidays", scenario.Holidays is not null),
        ];
        foreach (var (name, _) in settings.Where(setting => setting.IsGiven))
        {
            problems.Add(
                name,
                $"is used only by the adaptive controller for inventory. Remove it, or set controller.type."
            );
        }
    }

    private static string? FaultOf(string? name, IEnumerable<string?> earlier)
    {
        if (name is null || name.Length > ObservationRules.MaxKeyLength || DriverNames.AreSame(name, ""))
        {
            return Invariant($"but must be a name of up to {ObservationRules.MaxKeyLength} characters.");
        }

        if (Reserved.Any(reserved => DriverNames.AreSame(reserved, name)))
        {
            return "which has a meaning of its own in a calendar. Leave it out, or rename the column.";
        }

        return earlier.Any(other => DriverNames.AreSame(other ?? "", name)) ? "which is given twice. Keep one." : null;
    }
}
