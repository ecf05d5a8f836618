using System.Collections;
using System.Collections.ObjectModel;

namespace QcdMdp.Calendars;

/// <summary>The recorded drivers of one period, as they were known at the end of that or an earlier one.</summary>
/// <param name="drivers">An item's record.</param>
/// <param name="index">The period.</param>
/// <param name="latestIndex">The latest that has ended.</param>
internal sealed class DriverValues(IReadOnlyList<DriverSeries> drivers, int index, int latestIndex)
    : IReadOnlyDictionary<string, double>
{
    public static IReadOnlyDictionary<string, double> None => ReadOnlyDictionary<string, double>.Empty;

    public int Count => Keys.Count();

    public IEnumerable<string> Keys => drivers.Select(driver => driver.Name).Where(ContainsKey);

    public IEnumerable<double> Values => Keys.Select(name => this[name]);

    public double this[string key] => TryGetValue(key, out var value) ? value : throw new KeyNotFoundException(key);

    public bool ContainsKey(string key) => TryGetValue(key, out _);

    public bool TryGetValue(string key, out double value)
    {
        value = double.NaN;
        for (var place = 0; place < drivers.Count; place++)
        {
            var driver = drivers[place];
            var known = driver.IsKnownAhead ? index : latestIndex;
            if (
                known >= 0
                && known < driver.Values.Count
                && driver.Name.Equals(key, StringComparison.OrdinalIgnoreCase)
            )
            {
                value = driver.Values[known];
            }
        }

        return Math.Abs(value) <= DriverNames.MaxValue;
    }

    public IEnumerator<KeyValuePair<string, double>> GetEnumerator() =>
        Keys.Select(name => KeyValuePair.Create(name, this[name])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The same for each of some periods after the latest.</summary>
    internal sealed class Ahead(IReadOnlyList<DriverSeries> drivers, int latestIndex, int count)
        : IReadOnlyList<IReadOnlyDictionary<string, double>>
    {
        public int Count => count;

        public IReadOnlyDictionary<string, double> this[int index] =>
            new DriverValues(drivers, latestIndex + 1 + index, latestIndex);

        public IEnumerator<IReadOnlyDictionary<string, double>> GetEnumerator() =>
            Enumerable.Range(0, count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
