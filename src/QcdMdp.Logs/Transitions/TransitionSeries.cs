using QcdMdp.Inventory;

namespace QcdMdp.Logs.Transitions;

/// <summary>The units sold in each step of a log of transitions.</summary>
internal static class TransitionSeries
{
    public static long Sold(in Observation o) =>
        (long)o.State + o.Action.GetValueOrDefault() - o.NextState.GetValueOrDefault();

    /// <param name="observations">In order for each key. After a reset, a key's series carries straight on.</param>
    /// <param name="file">For messages.</param>
    public static List<DemandSeries> Of(IEnumerable<Observation> observations, string file)
    {
        var items = new OrderedDictionary<string, Item>();
        var cells = 0L;
        foreach (var o in observations)
        {
            if (o.Reset && items.TryGetValue(o.Key, out var restarted))
            {
                restarted.Last = o.Step;
            }
            if (o.Action is null)
            {
                continue;
            }
            if (!items.TryGetValue(o.Key, out var item))
            {
                items[o.Key] = item = new Item { First = o.Step, Last = o.Step - 1 };
            }
            if (o.Step <= item.Last)
            {
                continue;
            }
            var steps = o.Step - item.Last;
            Limits.CheckSpan(file, o.Key, item.Demand.Count + steps, cells += steps);
            item.Demand.AddRange(Enumerable.Repeat<int?>(null, (int)steps - 1));
            item.Demand.Add(Sold(o) is >= 0 and <= int.MaxValue and var sold ? (int)sold : null);
            item.Last = o.Step;
            item.StockOuts = item.StockOuts + (o.NextState == 0 ? 1 : 0);

            // The periods of a gap are spread evenly over its time.
            item.Times = o.Time is null ? null : item.Times;
            for (var left = steps; left > 0 && item.Times is { } times; left--)
            {
                times.Add(
                    left == 1 ? o.Time!.Value : times[^1].ToUniversalTime() + ((o.Time!.Value - times[^1]) / left)
                );
            }
        }

        var start = items.Count == 0 ? 0 : items.Values.Min(item => item.First);
        return
        [
            .. items.Select(pair => new DemandSeries(pair.Key, pair.Value.Demand)
            {
                Times = pair.Value.Times,
                Offset = (int)Math.Min(pair.Value.First - start, Limits.Periods),
                StockOuts = pair.Value.StockOuts,
            }),
        ];
    }

    private sealed class Item
    {
        public List<int?> Demand { get; } = [];

        public List<DateTimeOffset>? Times { get; set; } = [];

        public long First { get; init; }

        public long Last { get; set; }

        public int StockOuts { get; set; }
    }
}
