using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Entries;

/// <summary>
/// Settles which periods a log has: their length, whether the ends are whole, and which days were closed.
/// </summary>
/// <param name="section">The log's first table.</param>
/// <param name="items">Each item's entries. Those in a period that is only partly covered are removed.</param>
/// <param name="context">The options and the summary.</param>
internal sealed class TimelineBuilder(TableSection section, IReadOnlyCollection<List<Entry>> items, ReadContext context)
{
    /// <param name="ordinals">Every day number or running number in the log, once each and in rising order.</param>
    /// <param name="writtenAs">
    /// The shortest period that its text names: a day for 2024-01-31, a month for Jan-24, and null for running numbers.
    /// </param>
    public Timeline Build(int[] ordinals, LogPeriod? writtenAs)
    {
        var sumBy = context.Options.Period;
        ThrowIfCannotSum(writtenAs, sumBy);

        // Dates that are written as days may still be a week or a month apart.
        var rowSpacing = writtenAs == LogPeriod.Day ? DateSpacing.PeriodOf(ordinals) : writtenAs;
        if ((sumBy ?? rowSpacing) == LogPeriod.Day)
        {
            return BuildDaily(ordinals);
        }

        if (sumBy is { } sumPeriod && rowSpacing is { } rowPeriod && IsShorter(rowPeriod, than: sumPeriod))
        {
            ordinals = PartialPeriods.Trim(ordinals, sumPeriod, context.Summary);
            foreach (var item in items)
            {
                item.RemoveAll(entry => entry.Ordinal < ordinals[0] || entry.Ordinal > ordinals[^1]);
            }
        }

        return new Timeline(section.Name, ordinals, rowSpacing, sumBy, context.Summary);
    }

    private static bool IsShorter(LogPeriod period, LogPeriod than) =>
        (period, than) is (LogPeriod.Day, LogPeriod.Week or LogPeriod.Month) or (LogPeriod.Week, LogPeriod.Month);

    private Timeline BuildDaily(int[] daysWithRows)
    {
        var days = new TradingDays(items, daysWithRows[0], daysWithRows[^1]);
        var quietDays = FindQuietDays(days);
        var closedDays = FindClosedDays(days);
        int[] periods = [.. daysWithRows.Concat(quietDays).Order()];
        var calendarDayCount = periods[^1] - periods[0] + 1;
        var closedDaysWithoutRows = calendarDayCount - periods.Length;
        context.Summary.Count(Irregularity.QuietDays, quietDays.Count);
        context.Summary.Count(Irregularity.ClosedDays, closedDaysWithoutRows + closedDays.Count);
        return new Timeline(section.Name, periods, LogPeriod.Day, wanted: null, context.Summary)
        {
            Quiet = quietDays.Count == 0 ? null : Array.ConvertAll(periods, quietDays.Contains),
            Closed = closedDays.Count == 0 ? null : Array.ConvertAll(periods, closedDays.Contains),
        };
    }

    /// <summary>The days without rows on which the shop was open and sold nothing.</summary>
    private HashSet<int> FindQuietDays(TradingDays days)
    {
        var rowsAreTotals = section.Layout == LogLayout.Sales;
        var listsOnlySales = section.Layout == LogLayout.Transactions || (rowsAreTotals && !days.StatesZeros);
        return context.Options.EmptyDays switch
        {
            EmptyDays.Open => [.. days.DaysWithoutRows],
            null when listsOnlySales => [.. days.FindQuietDays(rowsAreTotals)],
            _ => [],
        };
    }

    /// <summary>The days with only zeros on which the shop was closed.</summary>
    private HashSet<int> FindClosedDays(TradingDays days) =>
        context.Options.EmptyDays switch
        {
            EmptyDays.Open => [],
            EmptyDays.Closed => [.. days.DaysOfZeros],
            _ => [.. days.FindClosedDays()],
        };

    private void ThrowIfCannotSum(LogPeriod? writtenAs, LogPeriod? sumBy)
    {
        if (sumBy is null)
        {
            return;
        }

        var flag = $"--period {MessageText.KebabCase(sumBy.Value)}";
        if (writtenAs is null)
        {
            throw new LogException(
                $"{section.Name} has numbered periods and no dates, so it cannot be summed by {flag}. "
                    + "Leave the flag out."
            );
        }

        if (IsShorter(sumBy.Value, than: writtenAs.Value))
        {
            throw new LogException(
                $"{section.Name} is by {MessageText.KebabCase(writtenAs.Value)}, "
                    + $"so it cannot be split by {flag}. Leave the flag out."
            );
        }
    }
}
