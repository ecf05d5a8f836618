using QcdMdp.Inventory;

namespace QcdMdp.Fitting;

/// <summary>What has been seen of one item so far, by the periods of the whole log.</summary>
/// <param name="series">The item. Only its key and its drivers are read.</param>
/// <param name="firstPeriod">The period of the log that is the item's step 1.</param>
internal sealed class SalesRecord(DemandSeries series, int firstPeriod)
{
    private readonly List<float> _units = [];
    private readonly List<bool> _isFloor = [];
    private readonly List<int> _indexes = [];

    public string Key => series.Key;

    public DemandSeries Series => series;

    public int FirstPeriod => firstPeriod;

    /// <summary>One past the last period that has been seen.</summary>
    public int EndPeriod => firstPeriod + _units.Count;

    /// <summary>All that a series holds. Where customers wait, an empty shelf hid nothing.</summary>
    public static SalesRecord Of(DemandSeries item, Timeline timeline, bool customersWait)
    {
        var record = EmptyFor(item, timeline);
        for (var index = 0; index < item.Demand.Count; index++)
        {
            if (item.Demand[index] is { } units && item.Closed?[index] != true)
            {
                record.Add(
                    timeline.PeriodOf(item, index),
                    index,
                    units,
                    isFloor: item.InStock?[index] == false && !customersWait
                );
            }
        }

        return record;
    }

    public static SalesRecord EmptyFor(DemandSeries item, Timeline timeline) =>
        new(item, item.Demand.Count == 0 ? 0 : timeline.PeriodOf(item, 0));

    /// <summary>Adds a period after those so far. A floor of 0 says nothing.</summary>
    public void Add(int period, int index, double units, bool isFloor)
    {
        if (period < EndPeriod || (isFloor && units == 0))
        {
            return;
        }

        while (EndPeriod < period)
        {
            _units.Add(float.NaN);
            _isFloor.Add(false);
            _indexes.Add(-1);
        }

        _units.Add((float)units);
        _isFloor.Add(isFloor);
        _indexes.Add(index);
    }

    /// <summary>NaN for a period that says nothing.</summary>
    public float UnitsIn(int period) => _units[period - firstPeriod];

    /// <summary>True if demand may have been more than the units.</summary>
    public bool IsFloorIn(int period) => _isFloor[period - firstPeriod];

    /// <summary>A period's index in the series, or −1 for one that says nothing.</summary>
    public int IndexOf(int period) => _indexes[period - firstPeriod];
}
