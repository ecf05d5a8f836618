using static QcdMdp.Driven.LookAheadTuning.Tables;

namespace QcdMdp.Driven;

/// <summary>
/// A few values of the signal that stand for all of its paths, with a chance for each at each step ahead.
/// </summary>
internal sealed class SignalGrid(int horizon)
{
    private readonly double[] _pooled = new double[horizon * LookAheadTuning.Paths];
    private readonly double[] _values = new double[Signals];
    private readonly double[] _chances = new double[(horizon + 1) * Signals];
    private int _count;

    /// <summary>In rising order. Each is on some path.</summary>
    public ReadOnlySpan<double> Values => _values.AsSpan(0, _count);

    /// <summary>Beyond the horizon, the chances are the means of those within it.</summary>
    public ReadOnlySpan<double> ChancesAt(int ahead) => _chances.AsSpan(Math.Min(ahead, horizon) * Signals, _count);

    public void Fit(double[][] paths)
    {
        ChooseValues(paths);
        Array.Clear(_chances);
        foreach (var path in paths)
        {
            for (var ahead = 0; ahead < horizon; ahead++)
            {
                Share(path[ahead], 1.0 / paths.Length, _chances.AsSpan(ahead * Signals));
                Share(path[ahead], 1.0 / _pooled.Length, _chances.AsSpan(horizon * Signals));
            }
        }
    }

    // Quantiles that crowd towards both ends, where values are far apart and costs are high.
    private void ChooseValues(double[][] paths)
    {
        for (var path = 0; path < paths.Length; path++)
        {
            paths[path].CopyTo(_pooled, path * horizon);
        }

        Array.Sort(_pooled);
        _count = 0;
        for (var place = 0; place < Signals; place++)
        {
            var share = (1 - double.CosPi((double)place / (Signals - 1))) / 2;
            var value = _pooled[(int)Math.Round(share * (_pooled.Length - 1))];
            if (_count == 0 || value > _values[_count - 1])
            {
                _values[_count++] = value;
            }
        }
    }

    // Between its two neighbours, so that the mean is kept.
    private void Share(double value, double chance, Span<double> chances)
    {
        var found = Values.BinarySearch(value);
        if (found >= 0)
        {
            chances[found] += chance;
            return;
        }

        var above = ~found;
        var shareAbove = (value - _values[above - 1]) / (_values[above] - _values[above - 1]);
        chances[above] += chance * shareAbove;
        chances[above - 1] += chance * (1 - shareAbove);
    }
}
