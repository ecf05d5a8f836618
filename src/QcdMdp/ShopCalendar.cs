using QcdMdp.Calendars;
using QcdMdp.Files;

namespace QcdMdp;

/// <summary>
/// What a shop knows of its days, past and coming: prices, promotions, events and closures. Immutable.
/// </summary>
/// <example><code>
/// var calendar = new ShopCalendar([new CalendarRow(new DateOnly(2026, 12, 25)) { Closed = true }]);
/// var plan = (scenario with { Calendar = calendar }).Plan();
/// </code></example>
public sealed class ShopCalendar
{
    /// <summary>Creates one from rows in any order.</summary>
    /// <exception cref="ScenarioException">A value is out of range, or an item's day is given twice.</exception>
    public ShopCalendar(IEnumerable<CalendarRow> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        var problems = new Problems();
        Days = new CalendarDays();
        foreach (var (index, row) in rows.Index())
        {
            Days.Add(row, Invariant($"calendar[{index}]"), problems);
        }

        problems.ThrowIfAny();
    }

    internal ShopCalendar(CalendarDays days) => Days = days;

    /// <summary>The drivers for which it has values, or a column.</summary>
    public IReadOnlyList<string> Drivers => Days.Drivers;

    /// <summary>The last day that it speaks of. Null if it has no rows.</summary>
    public DateOnly? LastDate => Days.LastDate;

    internal CalendarDays Days { get; }

    /// <summary>The full path of the file that it was read from, if any.</summary>
    internal string? FullPath { get; init; }

    /// <summary>Reads a CSV file with a column <c>date</c>.</summary>
    /// <exception cref="ScenarioException">The file is missing or wrong.</exception>
    public static ShopCalendar Load(string path)
    {
        var problems = new Problems();
        var calendar = CalendarTable.Load(path, problems);
        problems.ThrowIfAny();
        return calendar;
    }

    /// <summary>Reads the text of such a file.</summary>
    /// <param name="text">The text.</param>
    /// <param name="name">What messages call it.</param>
    /// <exception cref="ScenarioException">The text is wrong.</exception>
    public static ShopCalendar Parse(string text, string name)
    {
        ArgumentNullException.ThrowIfNull(text);
        var problems = new Problems();
        var calendar = new ShopCalendar(CalendarTable.Parse(text, name, problems));
        problems.ThrowIfAny();
        return calendar;
    }

    /// <summary>The items that it names and that match none of some keys, so that their rows do nothing.</summary>
    public IReadOnlyList<string> ItemsNotAmong(IEnumerable<string> keys)
    {
        var matched = keys.SelectMany(Days.Scopes.Of).ToHashSet();
        return [.. Days.Scopes.Names.Where((_, scope) => !matched.Contains(scope)).OfType<string>()];
    }
}
