using System.Numerics.Tensors;
using QcdMdp.Calendars;
using static QcdMdp.Fitting.FitTuning.Effects;

namespace QcdMdp.Fitting;

/// <summary>
/// Learns what drivers do: a negative-binomial regression of each item's demand on them, against its level on either
/// side. An item's effects are shrunk towards those of all items, and those towards none.
/// </summary>
/// <remarks>Distances are counted in units of a driver's typical one, so that one prior suits all.</remarks>
internal sealed class DriverFit
{
    /// <summary>Rounds of fitting each driver to what the others leave. Related drivers need about this many.</summary>
    private const int Sweeps = 12;

    /// <summary>The most that an effect moves in one step, beyond which the step's straight line is no guide.</summary>
    private const double LongestMove = 1;

    /// <summary>An effect that moves by less than this in a step has settled.</summary>
    private const double Settled = 0.02;

    /// <summary>An item with less precision than this has shown nothing of a driver.</summary>
    private const double LeastPrecision = 1e-3;

    private readonly IReadOnlyList<EffectSales> _items;
    private readonly List<Driver> _drivers = [];
    private readonly ParallelOptions _parallel;

    public DriverFit(IReadOnlyList<EffectSales> items, Scenario scenario, Timeline timeline, ParallelOptions parallel)
    {
        _items = items;
        _parallel = parallel;
        var drivers = new Driver?[scenario.Drivers.Count];
        Parallel.For(0, drivers.Length, parallel, index =>
            drivers[index] = Measure(scenario.Drivers[index], scenario.Calendar?.Days, timeline)
        );
        _drivers.AddRange(drivers.OfType<Driver>());
        _drivers.AddRange(drivers.OfType<Driver>().Where(driver => driver.Scale.IsPrice).Select(RiseOf));
    }

    /// <summary>True if no driver varies.</summary>
    public bool IsEmpty => _drivers.Count == 0;

    /// <summary>One Gauss-Newton step, which leaves each item with its new factors.</summary>
    /// <returns>True if the effects are still moving.</returns>
    public bool Step()
    {
        var regressions = new Regression[_items.Count];
        Parallel.For(0, _items.Count, _parallel, item => regressions[item] = Regress(item));
        WeighCommonNoise(regressions);
        var commonBefore = _drivers.ConvertAll(driver => driver.Common.Size);
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            for (var driver = 0; driver < _drivers.Count; driver++)
            {
                Pool(driver, regressions);
            }
        }

        Parallel.For(0, _items.Count, _parallel, item => Apply(item, regressions[item].Start));
        return _drivers.Zip(commonBefore).Any(pair => Math.Abs(pair.First.Common.Size - pair.Second) > Settled);
    }

    public List<LearnedDriver> Result()
    {
        LearnedDriver Learned(Driver driver)
        {
            var rise = _drivers.Find(other => other.IsRise && other.Name == driver.Name);
            return new LearnedDriver(driver.Name, driver.Scale, EffectOf(driver))
            {
                OfRise = rise is null ? null : EffectOf(rise),
                UsualPrices = driver.UsualPrices,
            };
        }

        return [.. _drivers.Where(driver => !driver.IsRise).Select(Learned)];
    }

    private static Driver RiseOf(Driver price) =>
        price with
        {
            IsRise = true,
            Distances = price.Distances.ConvertAll(ofItem =>
                Array.ConvertAll(ofItem, distance => Math.Max(0, distance))
            ),
            Effects = new Estimate[price.Effects.Length],
        };

    private Effect EffectOf(Driver driver)
    {
        Estimate InOwnUnit(Estimate effect) =>
            new(Rounding.Figure(effect.Size / driver.Unit), Rounding.Figure(effect.Error / driver.Unit));

        var usual = InOwnUnit(Shrinkage.OfUnseenItem(driver.Common, driver.Spread));
        var items = _items.Zip(driver.Effects.Select(InOwnUnit), (item, effect) =>
            (item.Item.Record.Key, Effect: effect)
        );
        return new Effect(usual, items.Where(item => item.Effect != usual).ToDictionary());
    }

    // Null for a driver that never leaves its usual value.
    private Driver? Measure(string name, CalendarDays? calendar, Timeline timeline)
    {
        var records = _items.Select(item => new RecordedDriver(item.Item, name, calendar, timeline)).ToList();
        var scale = RecordedDriver.ScaleOf(name, records);
        var distances = records.ConvertAll(record => record.Distances(scale));
        if (!distances.Exists(ofItem => TensorPrimitives.Min<float>(ofItem) < TensorPrimitives.Max<float>(ofItem)))
        {
            return null;
        }

        // The typical distance is the mean one, with each counted by its own size.
        var unit =
            distances.Sum(ofItem => ofItem.Sum(distance => (double)distance * distance))
            / distances.Sum(ofItem => ofItem.Sum(distance => (double)Math.Abs(distance)));
        scale = RecordedDriver.Limited(
            scale,
            distances.Max(ofItem => Math.Abs(TensorPrimitives.MaxMagnitude<float>(ofItem)))
        );
        foreach (var ofItem in distances)
        {
            TensorPrimitives.Clamp<float>(ofItem, (float)-scale.Reach, (float)scale.Reach, ofItem);
            TensorPrimitives.Divide(ofItem, (float)unit, ofItem);
        }

        var prices = _items.Zip(records, (item, record) => (item.Item.Record.Key, Price: record.UsualPrices));
        var usualPrices = prices
            .Where(item => scale.IsPrice && item.Price.Last > 0)
            .ToDictionary(item => item.Key, item => (item.Price.First, Rounding.Price(item.Price.Last)));
        return new Driver(name, scale, unit, distances, usualPrices) { Effects = new Estimate[_items.Count] };
    }

    // The level takes up whatever lasts, so only a driver's departure from its own surroundings is evidence.
    private Regression Regress(int index)
    {
        var item = _items[index];
        var (weights, errors) = (new float[item.Count], new float[item.Count]);
        for (var period = 0; period < item.Count; period++)
        {
            if (item.IsKnown(period) && item.MeanIn(period) is var mean and > 0)
            {
                weights[period] = (float)item.Precision(mean);
                errors[period] = (float)((item.DemandIn(period) / mean) - 1);
            }
        }

        var departures = _drivers.ConvertAll(driver => item.Surroundings(driver.Distances[index]));
        for (var driver = 0; driver < _drivers.Count; driver++)
        {
            TensorPrimitives.Subtract(_drivers[driver].Distances[index], departures[driver], departures[driver]);
        }

        var regression = new Regression(
            [.. _drivers.Select(driver => driver.Effects[index].Size)],
            new double[_drivers.Count],
            new double[_drivers.Count],
            new double[_drivers.Count, _drivers.Count],
            departures
        );
        for (var row = 0; row < _drivers.Count; row++)
        {
            for (var period = 0; period < item.Count; period++)
            {
                var weighted = (double)weights[period] * departures[row][period];
                regression.Slopes[row] += weighted * errors[period];
                regression.SlopeVariances[row] += weighted * errors[period] * weighted * errors[period];
                for (var column = 0; column <= row; column++)
                {
                    regression.Curvatures[row, column] += weighted * departures[column][period];
                }
            }
        }

        departures.ForEach(ofDriver => TensorPrimitives.Multiply(ofDriver, weights, ofDriver));
        return regression;
    }

    // A driver that is the same for all items may line up by chance with what else moves them all.
    private void WeighCommonNoise(Regression[] regressions)
    {
        var variance = CommonNoise.VarianceOf(_items);
        foreach (var (index, driver) in _drivers.Index())
        {
            var loads = new float[CommonNoise.PeriodsOf(_items)];
            foreach (var (item, regression) in _items.Zip(regressions))
            {
                var ofItem = loads.AsSpan(item.Item.FirstPeriod, item.Count);
                TensorPrimitives.Add(ofItem, regression.Loads[index], ofItem);
            }

            var precision = regressions.Sum(regression => regression.Curvatures[index, index]);
            driver.SharedVariance =
                precision == 0 ? 0 : variance * loads.Sum(load => (double)load * load) / (precision * precision);
        }
    }

    // What one item says of one driver, with the others at their present effects. Its error is 0 if it says nothing.
    private Estimate Measured(int driver, int item, Regression regression)
    {
        var precision = regression.Curvatures[driver, driver];
        var slope = regression.Slopes[driver];
        for (var other = 0; other < _drivers.Count; other++)
        {
            var move = other == driver ? 0 : _drivers[other].Effects[item].Size - regression.Start[other];
            slope -= regression.Curvatures[Math.Max(driver, other), Math.Min(driver, other)] * move;
        }

        // Until a driver is believed, its error is at least White's: a few wild periods may make up the whole slope.
        var observedVariance = _drivers[driver].Common.Size == 0 ? regression.SlopeVariances[driver] : 0;
        var error = Math.Sqrt(Math.Max(precision, observedVariance)) / precision;
        return precision > LeastPrecision
            ? new Estimate(regression.Start[driver] + (slope / precision), error)
            : default;
    }

    private void Pool(int index, Regression[] regressions)
    {
        var driver = _drivers[index];
        Estimate[] measured = [.. regressions.Select((regression, item) => Measured(index, item, regression))];
        var (sum, precision) = (0.0, 0.0);
        foreach (var estimate in measured.Where(estimate => estimate.Error > 0))
        {
            var weight = 1 / (estimate.Variance + (driver.Spread * driver.Spread));
            (sum, precision) = (sum + (weight * estimate.Size), precision + weight);
        }

        driver.Common =
            precision > 0
                ? Shrinkage.Believed(
                    new Estimate(sum / precision, Math.Sqrt((1 / precision) + driver.SharedVariance)),
                    ChanceIfNamed
                )
                : default;
        var departures = Array.ConvertAll(measured, estimate =>
            estimate with
            {
                Size = estimate.Size - driver.Common.Size,
            }
        );
        driver.Spread = Shrinkage.Spread(
            Array.FindAll(departures, departure => departure.Error > 0),
            driver.Common.Size
        );
        for (var item = 0; item < departures.Length; item++)
        {
            driver.Effects[item] =
                departures[item].Error > 0
                    ? Shrinkage.OfItem(departures[item], driver.Common, driver.Spread)
                    : Shrinkage.OfUnseenItem(driver.Common, driver.Spread);
        }
    }

    private void Apply(int item, double[] start)
    {
        var logFactors = new float[_items[item].Count];
        foreach (var (driver, before) in _drivers.Zip(start))
        {
            var size = Math.Clamp(driver.Effects[item].Size, before - LongestMove, before + LongestMove);
            driver.Effects[item] = driver.Effects[item] with { Size = size };
            TensorPrimitives.MultiplyAdd(driver.Distances[item], (float)size, logFactors, logFactors);
        }

        const float Most = (float)Effects.EffectTuning.MostLogFactor;
        _items[item].OfDrivers = Array.ConvertAll(logFactors, logFactor =>
            (float)Math.Exp(Math.Clamp(logFactor, -Most, Most))
        );
    }

    private sealed record Driver(
        string Name,
        DriverScale Scale,
        double Unit,
        List<float[]> Distances,
        Dictionary<string, (double, double)> UsualPrices
    )
    {
        /// <summary>By item.</summary>
        public required Estimate[] Effects { get; init; }

        /// <summary>True for the part of a price that is above the usual one.</summary>
        public bool IsRise { get; init; }

        public Estimate Common { get; set; }

        public double Spread { get; set; }

        /// <summary>What noise that all items share adds to the variance of the common effect.</summary>
        public double SharedVariance { get; set; }
    }

    /// <summary>
    /// An item's log-likelihood near some effects, to the second order. Only the lower triangle of its curvatures is
    /// filled. A load is what an error in a period adds to a driver's slope.
    /// </summary>
    private sealed record Regression(
        double[] Start,
        double[] Slopes,
        double[] SlopeVariances,
        double[,] Curvatures,
        List<float[]> Loads
    );
}
