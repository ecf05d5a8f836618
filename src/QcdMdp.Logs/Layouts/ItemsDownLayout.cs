using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Weighing;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Layouts;

/// <summary>A row is an item, with a column for each period: <c>part,Jan-24,Feb-24,Mar-24</c>.</summary>
internal static class ItemsDownLayout
{
    public static ColumnMap? TryRecognise(TableColumns columns)
    {
        var flagsSayOtherwise = columns.GivenDemand is not null || columns.Options.Time is { Count: > 0 };
        if (!columns.Allows(LogLayout.ItemsDown) || (flagsSayOtherwise && !columns.IsLayoutGiven))
        {
            return null;
        }

        var notKey = columns.All.Except([.. columns.GivenKey ?? [], .. columns.Ignored]).ToList();
        var periods = PeriodHeaders.Find(notKey, allowNumbered: columns.IsLayoutGiven || !RowsHaveTimes(columns.Time));
        if (periods.Count == 0)
        {
            columns.ThrowIfLayoutGiven("no headers are periods, such as 2024-01, Jan-24 or W1.");
            return null;
        }

        var year = DateWords.IsMonth(periods[0].Header) ? TimeColumnFinder.FindYear(notKey) : null;
        return new ColumnMap(LogLayout.ItemsDown, columns.All)
        {
            Key = columns.GivenKey ?? FindKey(columns, periods, year),
            WideColumns = periods,
            Year = year,
        };
    }

    // A column headed "Week 1" passes for a column of week numbers, but it is one of the periods.
    private static bool RowsHaveTimes(TimeColumns? time)
    {
        if (time is SingleTimeColumn { Column: var column } && !time.HoldsDates())
        {
            return column.Name.IsCalendar() && !PeriodNumber.IsIn(column.Header);
        }

        return time is not null;
    }

    private static List<Column> FindKey(TableColumns columns, List<Column> periods, Column? year)
    {
        Column?[] inUse = [.. periods, .. columns.Ignored, year, columns.VersionColumn];
        var others = columns.All.FindAll(column => !inUse.Contains(column) && !column.IsEmpty);

        columns.Claim(columns.All.Skip(periods[0].Index));

        // Whatever their headers say, the first column and any text before the periods may name the item.
        var leading = others.Where(column => column.Index < periods[0].Index && (column.Index == 0 || column.IsText));
        var candidates = KeyColumns.Candidates(others).Union(leading).OrderBy(column => column.Index).ToList();
        Column[] time = year is null ? [] : [year];
        return ReadingSearch.SettleKey(columns, new KeySearch(columns, candidates, time).List(oneRowPerPeriod: true));
    }
}
