using QcdMdp.Calendars;
using QcdMdp.Inventory;

namespace QcdMdp.Logs.Transitions;

/// <summary>The units sold in each step of a log of transitions.</summary>
internal static class TransitionSeries
{
    /// <summary>Negative if stock rose by more than was received.</summary>
    public static long UnitsSold(in Observation transition) =>
        (long)transition.State
        + transition.Action.GetValueOrDefault()
        - transition.NextState.GetValueOrDefault()
        - transition.Waste.GetValueOrDefault();

    /// <summary>A shelf emptied by throwing away has not run out.</summary>
    public static bool IsStockOut(in Observation transition) =>
        transition is { InStock: false } or { NextState: 0, Waste: null or 0 };

    /// <param name="observations">In order for each key. After a reset, a key's series carries straight on.</param>
    /// <param name="file">For messages.</param>
    /// <param name="drivers">The drivers to keep.</param>
    public static List<DemandSeries> Build(
        IEnumerable<Observation> observations,
        string file,
        IReadOnlyList<string> drivers
    )
    {
        var items = new OrderedDictionary<string, SeriesBuilder>();
        var totalPeriods = 0L;
        foreach (var observation in observations)
        {
            if (observation.Reset && items.TryGetValue(observation.Key, out var restarted))
            {
                restarted.LastStep = observation.Step;
            }

            if (observation.Action is null)
            {
                continue;
            }

            if (!items.TryGetValue(observation.Key, out var item))
            {
                item = new SeriesBuilder(observation.Key, observation.Step, drivers);
                items[observation.Key] = item;
            }

            // A repeated step adds nothing.
            var newPeriods = observation.Step - item.LastStep;
            if (newPeriods > 0)
            {
                totalPeriods += newPeriods;
                Limits.CheckPeriods(file, observation.Key, item.PeriodCount + newPeriods, totalPeriods);
                item.Add(in observation, missedPeriods: (int)newPeriods - 1);
            }
        }

        var firstStepOfLog = items.Count == 0 ? 0 : items.Values.Min(item => item.FirstStep);
        return [.. items.Values.Select(item => item.Build(firstStepOfLog))];
    }

    private sealed class SeriesBuilder(string key, long firstStep, IReadOnlyList<string> drivers)
    {
        private readonly List<int?> _demand = [];

        // Null from the first transition that has no time.
        private List<DateTimeOffset>? _times = [];
        private readonly List<bool> _closed = [];
        private readonly List<bool> _inStock = [];
        private readonly List<double>[] _drivers = [.. drivers.Select(_ => new List<double>())];

        public long FirstStep { get; } = firstStep;

        public long LastStep { get; set; } = firstStep - 1;

        public int PeriodCount => _demand.Count;

        public void Add(in Observation transition, int missedPeriods)
        {
            var sold = UnitsSold(in transition);
            for (var missed = 0; missed < missedPeriods; missed++)
            {
                _demand.Add(null);
                _closed.Add(false);
                _inStock.Add(true);
            }

            _demand.Add(sold is >= 0 and <= int.MaxValue ? (int)sold : null);
            LastStep = transition.Step;
            foreach (var (name, values) in drivers.Count == 0 ? [] : drivers.Zip(_drivers))
            {
                values.AddRange(Enumerable.Repeat(double.NaN, missedPeriods));
                values.Add(transition.Drivers?.GetValueOrDefault(name, double.NaN) ?? double.NaN);
            }

            _closed.Add(transition.Closed);
            _inStock.Add(!IsStockOut(in transition));

            if (_times is not null && transition.Time is { } time)
            {
                AddTimes(_times, time, missedPeriods);
            }
            else
            {
                _times = null;
            }
        }

        public DemandSeries Build(long firstStepOfLog) =>
            new(key, _demand)
            {
                Times = _times,
                Drivers =
                [
                    .. drivers
                        .Zip(_drivers, (name, values) => new DriverSeries(name, values))
                        .Where(driver => driver.Values.Any(double.IsFinite)),
                ],
                Offset = (int)Math.Min(FirstStep - firstStepOfLog, Limits.Periods),
                Closed = _closed.Contains(true) ? _closed : null,
                InStock = _inStock.Contains(false) ? _inStock : null,
                StockOuts = _inStock.Count(inStock => !inStock),
            };

        // The periods of a gap are spread evenly over its time.
        private static void AddTimes(List<DateTimeOffset> times, DateTimeOffset end, int missedPeriods)
        {
            for (var intervalsLeft = missedPeriods + 1; intervalsLeft > 1; intervalsLeft--)
            {
                var interval = (end - times[^1]) / intervalsLeft;
                times.Add(times[^1].ToUniversalTime() + interval);
            }

            times.Add(end);
        }
    }
}
