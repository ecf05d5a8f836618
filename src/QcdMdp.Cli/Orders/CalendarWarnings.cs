using QcdMdp.Cli.Terminal;

namespace QcdMdp.Cli.Orders;

/// <summary>Where a calendar does less than its author may think.</summary>
internal static class CalendarWarnings
{
    private const int MostItemsNamed = 10;
    private const int LongestSuggestion = 200;

    public static IEnumerable<string> OfItems(Scenario scenario, IReadOnlyCollection<string> keys)
    {
        if (scenario.Calendar?.ItemsNotAmong(keys) is [var first, ..] unknown)
        {
            var names = string.Join(", ", unknown.Take(MostItemsNamed).Select(MessageText.Quote));
            var cure = MessageText.OneLine(MessageText.SuggestName(first, keys), LongestSuggestion);
            yield return $"The calendar names {Screen.Counted(unknown.Count, "unknown item")}, "
                + $"whose rows do nothing: {names}. {cure}";
        }
    }

    /// <summary>What an order has to assume of the periods that it covers.</summary>
    /// <param name="scenario">The drivers and the calendar.</param>
    /// <param name="lastPeriod">When the last period that any item's order covers begins.</param>
    public static IEnumerable<string> OfReach(Scenario scenario, DateOnly? lastPeriod)
    {
        const string Assumed = "no promotion and the usual prices are assumed";
        var columns = scenario.Calendar?.Drivers ?? [];
        var missing = scenario
            .Drivers.Where(driver => !columns.Any(column => DriverNames.AreSame(column, driver)))
            .ToList();
        if (missing.Count > 0)
        {
            var names = string.Join(", ", missing.Select(MessageText.Quote));
            yield return scenario.Calendar is null
                ? $"There is no calendar to say what {names} will be, so {Assumed}. Give one with --calendar."
                : $"The calendar has no column for {names}, so {Assumed}. Add it if anything is planned.";
        }

        if (scenario.Calendar is { } calendar && lastPeriod is { } last && !(calendar.LastDate >= last))
        {
            var end = calendar.LastDate is { } date ? Invariant($"ends on {date:yyyy-MM-dd}") : "has no rows";
            yield return Invariant(
                $"The calendar {end}, but the order covers up to {last:yyyy-MM-dd}. "
                    + $"Ordinary days are assumed from there on. "
                    + $"A row with only a date says that nothing else is planned until then."
            );
        }
    }
}
