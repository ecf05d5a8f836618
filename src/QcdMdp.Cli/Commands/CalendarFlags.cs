using System.CommandLine;
using QcdMdp.Cli.Orders;
using QcdMdp.Cli.Terminal;
using QcdMdp.Logs;

namespace QcdMdp.Cli.Commands;

/// <summary>The flags for what a shop knows ahead.</summary>
internal sealed class CalendarFlags(CommandWithExample command)
{
    private readonly Option<string?> _drivers = DriversFlag(command);
    private readonly Option<string?> _calendar = command.Flag<string?>(
        "--calendar",
        "A table of drivers, events, closures and factors by date",
        "FILE"
    );
    private readonly Option<string?> _holidays = command.Flag<string?>(
        "--holidays",
        "Also try this country's public holidays, such as US or DE",
        "COUNTRY"
    );

    public static Option<string?> DriversFlag(CommandWithExample command) =>
        command.Flag<string?>(
            "--drivers",
            "The columns that are known ahead and move demand, such as price,promo",
            "COLUMNS"
        );

    public static string[]? Names(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static void Warn(Scenario scenario, Log log)
    {
        foreach (
            var warning in scenario.Calendar is null || log.Layout == LogLayout.Transitions
                ? []
                : CalendarWarnings.OfItems(scenario, [.. log.Series().Select(item => item.Key)])
        )
        {
            ProgressBar.WriteLine($"Warning: {warning}");
        }
    }

    public string? CalendarPath(ParseResult parsed) => parsed.GetValue(_calendar);

    /// <summary>The drivers that the flag or else the scenario names. Null leaves them to the log's profile.</summary>
    public IReadOnlyList<string>? Drivers(ParseResult parsed, Scenario scenario) =>
        Names(parsed.GetValue(_drivers)) ?? (scenario.Drivers.Count > 0 ? scenario.Drivers : null);

    /// <summary>The scenario under the flags, once the log has shown which drivers it has.</summary>
    public Scenario Apply(ParseResult parsed, Scenario scenario, Log log)
    {
        var calendar = CalendarPath(parsed) is { } path ? CalendarFile.Read(path) : scenario.Calendar;

        // Transitions are streamed, so their drivers are known only as they come.
        var isStreamed = log.Layout == LogLayout.Transitions;
        var logged = isStreamed ? [] : log.Series()[0].Drivers.Select(driver => driver.Name).ToList();
        var drivers = Drivers(parsed, scenario) ?? logged;
        foreach (var name in isStreamed ? [] : drivers.Except(logged))
        {
            EnsureInCalendar(name, calendar, log);
        }

        if (calendar is not null && !isStreamed && log.Summary.First is null)
        {
            throw new UsageException(
                "A calendar goes by dates, and the log has none. Name its column of dates with --time, "
                    + "or leave the calendar out."
            );
        }

        return scenario with
        {
            Drivers = drivers,
            Calendar = calendar,
            Holidays = parsed.GetValue(_holidays) ?? scenario.Holidays,
        };
    }

    private static void EnsureInCalendar(string driver, ShopCalendar? calendar, Log log)
    {
        if (calendar?.Drivers.Any(column => DriverNames.AreSame(column, driver)) == true)
        {
            return;
        }

        string[] columns =
        [
            .. log.Summary.Columns.Where(column => column.Use is null).Select(column => column.Name),
            .. calendar?.Drivers ?? [],
        ];
        var cure =
            columns.Length > 0 ? MessageText.SuggestName(driver, columns) : "Add the column, or leave the driver out.";
        throw new UsageException(
            $"The driver {MessageText.Quote(driver)} is a column neither of the log nor of a calendar. {cure}"
        );
    }
}
