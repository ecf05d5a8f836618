using QcdMdp.Calendars;
using static QcdMdp.Fitting.FitTuning.Effects;

namespace QcdMdp.Fitting;

/// <summary>Some days at or near a feast, tried against a log. They count as far as they have repeated.</summary>
/// <param name="feast">The feast's name.</param>
/// <param name="days">The days.</param>
/// <param name="chance">The chance beforehand that they matter.</param>
/// <param name="times">Each time that they came.</param>
internal sealed class OccasionTrial(string feast, DaysAround days, double chance, List<OccasionTrial.Time> times)
{
    /// <summary>An effect smaller than this share changes no order, and is left out to keep a scenario short.</summary>
    private const double Negligible = 0.05;

    private Estimate _usual;

    // By item. Null while the days are not believed to matter to any.
    private Estimate[]? _effects;

    public bool IsFixedDay { get; init; }

    public bool Matters => _effects is not null;

    /// <summary>The mean size of its effect over the items.</summary>
    public double MeanSize => _effects?.Average(effect => Math.Abs(effect.Size)) ?? 0;

    /// <summary>Measures the days against what the other occasions leave, and gives the items the result.</summary>
    /// <param name="items">All items.</param>
    /// <param name="commonVariance">
    /// That of what all items' demand does together in any period, as a share of it.
    /// </param>
    /// <param name="repeats">Room for each item's.</param>
    public void Fit(IReadOnlyList<EffectSales> items, double commonVariance, Repeats[] repeats)
    {
        Array.Clear(repeats);
        var ofAll = default(Repeats);
        foreach (var time in times)
        {
            var (sum, precision) = (0.0, 0.0);
            foreach (var item in time.Items)
            {
                var (ownSum, ownPrecision) = Measure(items[item], time, soFar: _effects?[item].Size ?? 0);
                repeats[item].Add(ownSum, ownPrecision);
                (sum, precision) = (sum + ownSum, precision + ownPrecision);
            }

            // What all items do together runs on for days, so a longer time averages it out only slowly.
            var squaredShares = time.Periods.Sum(period => period.Share * period.Share);
            var variance = (1 / precision) + (commonVariance / Math.Min(squaredShares, Math.Sqrt(squaredShares)));
            ofAll.Add(sum / precision / variance, precision > 0 ? 1 / variance : 0);
        }

        AddTo(items, sign: -1);
        Shrink(ofAll.Count == 0 ? default : Shrinkage.Believed(ofAll.Beyond(0, MostDeviationsOnce), chance), repeats);
        AddTo(items, sign: 1);
    }

    public LearnedOccasion Result(IReadOnlyList<EffectSales> items)
    {
        static Estimate Rounded(Estimate effect) => new(Rounding.Factor(effect.Size), Rounding.Factor(effect.Error));

        var own = items
            .Zip(_effects!, (item, effect) => (item.Item.Record.Key, Effect: effect))
            .Where(item => item.Effect != _usual);
        return new LearnedOccasion(
            feast,
            days,
            new Effect(Rounded(_usual), own.ToDictionary(item => item.Key, item => Rounded(item.Effect)))
        );
    }

    // The share by which the item's demand was higher that time, by weighted least squares: its sum and its precision.
    private static (double Sum, double Precision) Measure(EffectSales item, Time time, double soFar)
    {
        var (sum, precision) = (0.0, 0.0);
        foreach (var (period, share) in time.Periods)
        {
            var index = period - item.Item.FirstPeriod;
            if (item.IsKnown(index) && item.MeanWithoutOccasions(index) is var plain and > 0)
            {
                var mean = item.MeanIn(index);
                var weight = item.Precision(mean) * plain * plain / (mean * mean);
                var others = 1 + item.OfOccasions[index] - (share * soFar);
                sum += weight * share * ((item.DemandIn(index) / plain) - others);
                precision += weight * share * share;
            }
        }

        return (sum, precision);
    }

    private static Estimate Bounded(Estimate effect) =>
        effect with
        {
            Size = Math.Max(LearnedOccasion.LeastFactor - 1, effect.Size),
        };

    private void Shrink(Estimate common, Repeats[] repeats)
    {
        common = Math.Abs(common.Size) < Negligible ? default : common;
        var departures = Array.ConvertAll(repeats, ofItem =>
            ofItem.Count == 0 ? default : ofItem.Beyond(common.Size, MostDeviationsOfItemOnce)
        );
        var spread = Shrinkage.Spread(Array.FindAll(departures, departure => departure.Error > 0), common.Size);
        _usual = common.Size == 0 ? default : Bounded(Shrinkage.OfUnseenItem(common, spread));
        _effects = Array.ConvertAll(departures, departure =>
        {
            var own = departure.Error > 0 ? Bounded(Shrinkage.OfItem(departure, common, spread)) : _usual;
            return Math.Abs(own.Size - _usual.Size) < Negligible * Math.Max(1, 1 + _usual.Size) ? _usual : own;
        });
        _effects = Array.Exists(_effects, effect => effect.Size != 0) ? _effects : null;
    }

    private void AddTo(IReadOnlyList<EffectSales> items, int sign)
    {
        foreach (var time in _effects is null ? [] : times)
        {
            foreach (var item in time.Items)
            {
                foreach (var (period, share) in time.Periods)
                {
                    var index = period - items[item].Item.FirstPeriod;
                    if ((uint)index < items[item].Count)
                    {
                        items[item].OfOccasions[index] += (float)(sign * share * _effects![item].Size);
                    }
                }
            }
        }
    }

    /// <summary>One time that the days came.</summary>
    /// <param name="Periods">The periods of the log that they fall in, and the share of each that they are.</param>
    /// <param name="Items">The items that had them.</param>
    internal sealed record Time((int Period, double Share)[] Periods, int[] Items);

    /// <summary>What was measured of one effect, over the times that it came.</summary>
    internal struct Repeats
    {
        private double _sum;
        private double _squares;
        private double _precision;

        private double _squaredPrecisions;

        /// <summary>The number of times, in which one that says little counts as little.</summary>
        public readonly double Count => _precision > 0 ? _precision * _precision / _squaredPrecisions : 0;

        /// <summary>Takes a measurement times its precision, and that precision.</summary>
        public void Add(double sum, double precision)
        {
            if (precision > 0)
            {
                _squaredPrecisions += precision * precision;
                _sum += sum;
                _squares += sum * sum / precision;
                _precision += precision;
            }
        }

        /// <summary>How far their mean is beyond some size. Its error is no less than their scatter shows.</summary>
        public readonly Estimate Beyond(double size, double mostDeviationsOnce)
        {
            var mean = _sum / _precision;
            var scatter = Math.Max(0, (_squares / _precision) - (mean * mean));

            // Real surprises have far longer tails than any count's, so the size of one is little evidence.
            var ofOneSurprise = (mean - size) / (mostDeviationsOnce * Count);
            var variance = Math.Max(
                Math.Max(1, 1 + mean) / _precision,
                (scatter / Count) + (ofOneSurprise * ofOneSurprise)
            );
            return new Estimate(mean - size, Math.Sqrt(variance));
        }
    }
}
