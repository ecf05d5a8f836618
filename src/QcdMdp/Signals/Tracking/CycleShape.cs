using static QcdMdp.Tracking.SignalTuning.Cycles;

namespace QcdMdp.Tracking;

/// <summary>
/// The factor of each coming step: a blend of the <see cref="CycleProfile"/>s of two cycles, each sharp and smoothed.
/// Their weights are a running regression, so a cycle that is not there has no effect.
/// </summary>
/// <param name="horizon">The steps to look ahead.</param>
internal sealed class CycleShape(int horizon)
{
    private const int Profiles = 4;

    // By profile: its share for the next step, the average of those it gave, and its weight.
    private readonly double[] _nextShares = new double[Profiles];
    private readonly double[] _averageShares = new double[Profiles];
    private readonly double[] _weights = new double[Profiles];

    // The normal equations: by profile, its discounted products with each profile and then with the signal.
    private readonly double[] _products = new double[Profiles * (Profiles + 1)];
    private readonly double[] _factors = [.. Enumerable.Repeat(1.0, horizon)];
    private double _averageUnits;
    private double _meanUnits;
    private double _meanSquaredError;

    /// <summary>From the next step on.</summary>
    public ReadOnlySpan<double> Factors => _factors;

    /// <summary>Learns how well the profiles foretold a step.</summary>
    /// <param name="units">Its signal.</param>
    /// <param name="count">How many there have been, with it.</param>
    /// <param name="longCycle">The longer cycle, over which the mean is taken.</param>
    public void Learn(double units, long count, int longCycle)
    {
        _meanUnits += (units - _meanUnits) / Math.Min(count, Math.Max(longCycle, BaselineMemory));

        // Each is taken about its own recent average, since the level is followed elsewhere.
        var gain = 1 / Math.Min(count, BaselineMemory);
        Span<double> moves = stackalloc double[Profiles + 1];
        for (var profile = 0; profile < Profiles; profile++)
        {
            moves[profile] = _nextShares[profile] - _averageShares[profile];
            _averageShares[profile] += gain * moves[profile];
        }

        moves[^1] = count > 1 && _meanUnits > 0 ? (units - _averageUnits) / _meanUnits : 0;
        _averageUnits += gain * (units - _averageUnits);
        var error = moves[^1] - Sums.OfProducts(_weights, moves);
        _meanSquaredError += ((error * error) - _meanSquaredError) / Math.Min(count, WeightMemory);
        for (var entry = 0; entry < _products.Length; entry++)
        {
            var (row, column) = Math.DivRem(entry, moves.Length);
            _products[entry] += (moves[row] * moves[column]) - (_products[entry] / WeightMemory);
        }

        ImproveWeights();
    }

    /// <summary>After a change of scale, under which the signal is now about some units.</summary>
    public void Restate(double units) => (_averageUnits, _meanUnits) = (units, units);

    /// <summary>Works out the <see cref="Factors"/>.</summary>
    public void LookAhead(ReadOnlySpan<double> history, double origin, (int Short, int Long) cycles)
    {
        Span<double> shares = stackalloc double[Profiles * horizon];
        CycleProfile.Write(history, origin, cycles.Short, shares[..horizon], shares.Slice(horizon, horizon));
        var ofLong = shares[(2 * horizon)..];
        if (history.Length >= cycles.Long && cycles.Long != cycles.Short)
        {
            CycleProfile.Write(history, origin, cycles.Long, ofLong[..horizon], ofLong[horizon..]);
        }

        for (var ahead = 0; ahead < horizon; ahead++)
        {
            var factor = 1.0;
            for (var profile = 0; profile < Profiles; profile++)
            {
                factor += _weights[profile] * shares[(profile * horizon) + ahead];
                _nextShares[profile] = shares[profile * horizon];
            }

            _factors[ahead] = Math.Max(LeastFactor, factor);
        }
    }

    public void Save(BinaryWriter writer)
    {
        Array.ForEach([_nextShares, _averageShares, _weights, _products], writer.WriteAll);
        writer.WriteEach([_averageUnits, _meanUnits, _meanSquaredError]);
    }

    /// <summary>The factors are not saved, so call <see cref="LookAhead"/> next.</summary>
    public void Load(BinaryReader reader)
    {
        Array.ForEach([_nextShares, _averageShares, _weights, _products], numbers => reader.ReadAll(numbers));
        (_averageUnits, _meanUnits, _meanSquaredError) = (
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadDouble()
        );
    }

    // One sweep of Gauss-Seidel on a ridge regression whose weights cannot be negative. The next step goes on from it.
    private void ImproveWeights()
    {
        var ridge = (_meanSquaredError / WeightVariance) + double.Epsilon;
        for (var profile = 0; profile < Profiles; profile++)
        {
            var products = _products.AsSpan(profile * (Profiles + 1), Profiles + 1);
            _weights[profile] = 0;
            var unexplained = products[^1] - Sums.OfProducts(_weights, products);
            _weights[profile] = Math.Clamp(unexplained / (products[profile] + ridge), 0, 1);
        }
    }
}
