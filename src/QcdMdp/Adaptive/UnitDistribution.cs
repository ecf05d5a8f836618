using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace QcdMdp.Adaptive;

/// <summary>
/// The distribution of a number of units, as the chances of evenly spaced values. With a spacing of one unit it is
/// exact. With a wider one, a chance that falls between two values is shared so that the mean stays right.
/// </summary>
/// <remarks>A struct with its chances inside it, so that a step allocates nothing.</remarks>
internal struct UnitDistribution
{
    private const int MostValues = 192;

    /// <summary>The spacing lets the values span this many deviations, which leaves room for a long tail.</summary>
    private const double DeviationsSpanned = 16;

    /// <summary>A demand further below its mean than this many deviations counts as that far below.</summary>
    private const double DeviationsBelow = 5;

    /// <summary>A chance too small to change any order.</summary>
    private const double Negligible = 1e-7;

    private readonly double _spacing;
    private Chances _chances;
    private int _count;
    private double _lowest;

    /// <summary>Starts as 0 for certain.</summary>
    /// <param name="widestVariance">About the most variance that it will come to have.</param>
    public UnitDistribution(double widestVariance)
    {
        _spacing = Math.Max(1, Math.Ceiling(DeviationsSpanned * Math.Sqrt(widestVariance) / MostValues));
        _chances[0] = 1;
        _count = 1;
    }

    public readonly double Lowest => _lowest;

    public readonly double Highest => ValueAt(_count - 1);

    public readonly Moments Moments
    {
        get
        {
            var mean = 0.0;
            var meanSquare = 0.0;
            for (var index = 0; index < _count; index++)
            {
                mean += _chances[index] * index;
                meanSquare += _chances[index] * index * index;
            }

            return new Moments(ValueAt(mean), Math.Max(0, meanSquare - (mean * mean)) * _spacing * _spacing);
        }
    }

    /// <summary>The expected amount by which it passes some units.</summary>
    public readonly double ExcessOver(double units)
    {
        var excess = 0.0;
        for (var index = _count - 1; index >= 0 && ValueAt(index) > units; index--)
        {
            excess += _chances[index] * (ValueAt(index) - units);
        }

        return excess;
    }

    /// <summary>The expected amount by which it falls short of them.</summary>
    public readonly double ShortOf(double units)
    {
        var shortfall = 0.0;
        for (var index = 0; index < _count && ValueAt(index) < units; index++)
        {
            shortfall += _chances[index] * (units - ValueAt(index));
        }

        return shortfall;
    }

    /// <summary>The chance that it is more than a whole number of units.</summary>
    public readonly double ChanceAbove(double units) => ExcessOver(units) - ExcessOver(units + 1);

    /// <summary>Adds a demand that is independent of it.</summary>
    public void Add(Moments demand)
    {
        if (demand.Mean <= 0)
        {
            return;
        }

        var added = Spread(demand.ToForecast());
        Chances sum = default;
        for (var index = 0; index < _count; index++)
        {
            // What would pass the last value is gathered in it.
            var fitting = Math.Min(added._count, MostValues - 1 - index);
            Span<double> sums = sum[index..(index + fitting)];
            TensorPrimitives.MultiplyAdd(added._chances[..fitting], _chances[index], sums, sums);
            for (var other = fitting; other < added._count; other++)
            {
                sum[MostValues - 1] += _chances[index] * added._chances[other];
            }
        }

        _chances = sum;
        _count = Math.Min(_count + added._count - 1, MostValues);
        _lowest += added._lowest;
        Trim();
    }

    /// <summary>Moves every value that lies outside a range to its nearer end.</summary>
    public void Clamp(double least, double most)
    {
        if (least <= Lowest && Highest <= most)
        {
            return;
        }

        var lowest = Math.Clamp(_lowest, least, most);
        Chances clamped = default;
        var count = 1;
        for (var index = 0; index < _count; index++)
        {
            var place = (Math.Clamp(ValueAt(index), least, most) - lowest) / _spacing;
            var below = (int)place;
            var above = Math.Min((int)Math.Ceiling(place), MostValues - 1);
            clamped[below] += _chances[index] * (1 - (place - below));
            clamped[above] += _chances[index] * (place - below);
            count = above + 1;
        }

        _chances = clamped;
        _count = count;
        _lowest = lowest;
    }

    private readonly double ValueAt(double index) => _lowest + (index * _spacing);

    // The slope of the expected loss between two values is the chance of passing the first.
    private readonly UnitDistribution Spread(Forecast demand)
    {
        var spread = this;
        spread._lowest = Math.Max(0, Math.Floor(demand.Mean - (DeviationsBelow * demand.Deviation)));
        spread._count = 0;
        var loss = demand.Mean - spread._lowest;
        var chanceOfReaching = 1.0;
        var walk = default(Forecast.Walk);
        while (chanceOfReaching > 0)
        {
            var nextLoss = demand.Loss(spread.ValueAt(spread._count + 1), ref walk);
            var chanceOfPassing = Math.Clamp((loss - nextLoss) / _spacing, 0, chanceOfReaching);
            if (chanceOfPassing < Negligible || spread._count == MostValues - 1)
            {
                chanceOfPassing = 0;
            }

            spread._chances[spread._count++] = chanceOfReaching - chanceOfPassing;
            chanceOfReaching = chanceOfPassing;
            loss = nextLoss;
        }

        return spread;
    }

    // Folds each end's negligible chances into the next value, so that the values do not run out.
    private void Trim()
    {
        while (_count > 1 && _chances[_count - 1] < Negligible)
        {
            _count--;
            _chances[_count - 1] += _chances[_count];
        }

        var first = 0;
        while (first < _count - 1 && _chances[first] < Negligible)
        {
            _chances[first + 1] += _chances[first];
            first++;
        }

        _chances[first.._count].CopyTo(_chances);
        _count -= first;
        _lowest = ValueAt(first);
    }

    [InlineArray(MostValues)]
    private struct Chances
    {
        private double _first;
    }
}
