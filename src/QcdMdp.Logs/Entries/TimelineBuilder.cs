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
    /// <param name="precision">The shortest period that its text names, or null for running numbers.</param>
    public Timeline Build(int[] ordinals, LogPeriod? precision)
    {
        var wanted = context.Options.Period;
        ThrowIfCannotSum(precision, wanted);
        var ownPeriod = precision == LogPeriod.Day ? DateSpacing.PeriodOf(ordinals) : precision;
        if ((wanted ?? ownPeriod) == LogPeriod.Day)
        {
            return BuildDaily(ordinals);
        }

        if (wanted > ownPeriod)
        {
            ordinals = PartialPeriods.Trim(ordinals, wanted.Value, context.Summary);
            foreach (var item in items)
            {
                item.RemoveAll(entry => entry.Ordinal < ordinals[0] || entry.Ordinal > ordinals[^1]);
            }
        }

        return new Timeline(section.Name, ordinals, ownPeriod, wanted, context.Summary);
    }

    private Timeline BuildDaily(int[] daysWithRows)
    {
        var days = new TradingDays(items, daysWithRows[0], daysWithRows[^1]);
        var listsOnlySales =
            section.Layout == LogLayout.Transactions || (section.Layout == LogLayout.Sales && !days.StatesZeros);
        var (quiet, closed) = context.Options.EmptyDays switch
        {
            EmptyDays.Open => (days.DaysWithoutRows, []),
            EmptyDays.Closed => ([], days.DaysOfZeros),
            _ => (
                listsOnlySales ? days.FindQuietDays(rowsAreTotals: section.Layout == LogLayout.Sales) : [],
                days.FindClosedDays()
            ),
        };
        HashSet<int> quietDays = [.. quiet];
        HashSet<int> closedDays = [.. closed];
        int[] periods = [.. daysWithRows.Concat(quietDays).Order()];
        var passedOver = periods[^1] - periods[0] + 1 - periods.Length;
        context.Summary.Count(Irregularity.QuietDays, quietDays.Count);
        context.Summary.Count(Irregularity.ClosedDays, passedOver + closedDays.Count);
        return new Timeline(section.Name, periods, LogPeriod.Day, wanted: null, context.Summary)
        {
            Quiet = quietDays.Count == 0 ? null : Array.ConvertAll(periods, quietDays.Contains),
            Closed = closedDays.Count == 0 ? null : Array.ConvertAll(periods, closedDays.Contains),
        };
    }

    private void ThrowIfCannotSum(LogPeriod? precision, LogPeriod? wanted)
    {
        if (wanted is null)
        {
            return;
        }

        var flag = $"--period {MessageText.KebabCase(wanted.Value)}";
        if (precision is null)
        {
            throw new LogException(
                $"{section.Name} has numbered periods and no dates, so it cannot be summed by {flag}. "
                    + "Leave the flag out."
            );
        }

        if (wanted < precision)
        {
            throw new LogException(
                $"{section.Name} is by {MessageText.KebabCase(precision.Value)}, "
                    + $"so it cannot be split by {flag}. Leave the flag out."
            );
        }
    }
}
