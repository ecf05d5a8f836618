using System.Runtime.InteropServices;
using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Words;
using static QcdMdp.Logs.Thresholds.Totals;

namespace QcdMdp.Logs.Entries;

/// <summary>Finds the totals and subtotals that passed for items, by their being the sum of other items.</summary>
/// <param name="byKey">Each item's entries, in the order in which the items first appear.</param>
/// <param name="section">The log's first table.</param>
/// <param name="context">The options and the summary.</param>
internal sealed class SummedItems(
    OrderedDictionary<string, List<Entry>> byKey,
    TableSection section,
    ReadContext context
)
{
    private const int Above = -1;
    private const int Below = 1;

    private readonly List<Item> _items = [.. byKey.Select(item => new Item(item.Key, item.Value))];

    /// <summary>Removes the sums that are labelled as such, and refuses the log if there are others.</summary>
    public void RemoveOrRefuse()
    {
        RemoveLabelledSums();
        if (context.Options.Layout is not null)
        {
            return;
        }

        if ((FindGrandTotal() ?? FindFirstGroup()) is { } sum)
        {
            var (map, isWide) = (section.Map, section.Layout == LogLayout.ItemsAcross);
            var name = sum.Key.Split(KeyReader.Separator, Math.Max(1, map.Key.Count + (isWide ? 1 : 0)))[^1];
            var asTotal =
                isWide || map.Key is [] ? Answer.Ignore(name) : Answer.WhereNot(map.Key[^1].Reference, [name]);
            throw LogException.Ask(
                $"{section.Name}: {MessageText.Quote(sum.Key)} is the sum of other items in every period, so it "
                    + $"may be a total.",
                [asTotal, Answer.Layout(section.Layout)]
            );
        }
    }

    private static bool IsSumOf(Item sum, IEnumerable<Item> parts)
    {
        var unexplained = sum.SoldByPeriod();
        foreach (var (period, sold) in parts.SelectMany(part => part.SoldByPeriod()))
        {
            unexplained[period] = unexplained.GetValueOrDefault(period) - sold;
        }

        return unexplained.Values.All(units => Math.Abs(units) <= Tolerance);
    }

    private static bool IsBeyondChance(Item sum) =>
        sum.SoldByPeriod().Values.Where(sold => sold > 0).Distinct().Count() >= MinDifferentSums;

    // "Colgate Total" is an item, so a longer label counts only if the figures add up.
    private void RemoveLabelledSums()
    {
        foreach (var item in _items.FindAll(item => TotalLabel.IsMentionedIn(item.Key)))
        {
            var index = _items.IndexOf(item);
            var isSum = CountParts(index, Above) > 0 || CountParts(index, Below) > 0 || IsSumOfAllOthers(item);
            if (isSum && item.Entries.Count >= MinPeriods)
            {
                _items.RemoveAt(index);
                byKey.Remove(item.Key);
                context.Summary.Note(
                    "Items that are labelled as totals, and are the sum of others in every period, are left out."
                );
            }
        }
    }

    private Item? FindGrandTotal()
    {
        var largest = _items.MaxBy(item => item.Total);
        var partCount = _items.Count(item => item != largest && item.Total > 0);
        var isTotal = largest is not null && partCount >= MinParts && IsSumOfAllOthers(largest);
        return isTotal && IsBeyondChance(largest!) ? largest : null;
    }

    // A pivot table may write each group's sum under the group's bare name.
    private Item? FindFirstGroup()
    {
        if (section.Layout != LogLayout.ItemsDown)
        {
            return null;
        }

        var groups = _items
            .Select((item, index) => (Sum: item, Parts: Math.Max(CountParts(index, Above), CountParts(index, Below))))
            .Where(group => group.Parts >= MinParts && IsBeyondChance(group.Sum))
            .ToList();
        var groupedCount = groups.Count + groups.Sum(group => group.Parts);
        return groupedCount > MinGroupedShare * _items.Count ? groups[0].Sum : null;
    }

    private bool IsSumOfAllOthers(Item sum)
    {
        var others = _items.Where(item => item != sum);
        var totalsAgree = Math.Abs(others.Sum(item => item.Total) - sum.Total) <= Tolerance;
        return sum.Total > 0 && totalsAgree && IsSumOf(sum, others);
    }

    /// <summary>How many of an item's neighbours on one side add up to it. Zero if none do.</summary>
    private int CountParts(int index, int direction)
    {
        var sum = _items[index];
        var neighbourCount = direction == Above ? index : _items.Count - 1 - index;
        var parts = new List<Item>();
        var unitsLeft = sum.Total;
        while (unitsLeft > Tolerance && parts.Count < Math.Min(neighbourCount, MaxParts))
        {
            var part = _items[index + (direction * (parts.Count + 1))];
            parts.Add(part);
            unitsLeft -= part.Total;
        }

        return Math.Abs(unitsLeft) <= Tolerance && IsSumOf(sum, parts) ? parts.Count : 0;
    }

    private sealed class Item(string key, List<Entry> entries)
    {
        public string Key => key;

        public List<Entry> Entries => entries;

        public double Total { get; } = TotalOf(entries);

        public Dictionary<int, double> SoldByPeriod() =>
            entries
                .GroupBy(entry => entry.Ordinal)
                .ToDictionary(period => period.Key, period => period.Sum(SoldOrZero));

        private static double TotalOf(List<Entry> entries)
        {
            var total = 0.0;
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(entries))
            {
                total += SoldOrZero(entry);
            }

            return total;
        }

        private static double SoldOrZero(Entry entry) => double.IsNaN(entry.Sold) ? 0 : entry.Sold;
    }
}
