using static QcdMdp.Learning.LearningTuning.Costs;

namespace QcdMdp.Learning;

/// <summary>
/// The costs of the regime in force, from the rewards seen since it began, as <em>shifts</em> from the scenario's. An
/// explanation is a remembered regime and the visits that its costs count as. With no rewards, every shift is 0.
/// </summary>
internal sealed class CostEstimate(LearningPlan plan, RegimeMemory memory)
{
    // By row.
    private readonly double[] _visits = new double[plan.Rows];
    private readonly double[] _shiftSums = new double[plan.Rows];

    // By explanation, which is slot × trusts + trust.
    private readonly double[] _squaredErrors = new double[RegimeMemory.Slots * Trusts.Length];
    private readonly double[] _weights = new double[RegimeMemory.Slots * Trusts.Length];
    private long _rewardsSeen;
    private double _logLikelihoodOfAll;
    private double _typicalShift;

    private int Explanations => memory.Count * Trusts.Length;

    public void Clear()
    {
        Array.Clear(_visits);
        Array.Clear(_shiftSums);
        Array.Clear(_squaredErrors);
        _rewardsSeen = 0;
    }

    /// <summary>Takes a cost. Call <see cref="Weigh"/> before the next estimate.</summary>
    public void Observe(int row, double cost)
    {
        var shift = cost - plan.Costs[row];
        for (var explanation = 0; explanation < Explanations; explanation++)
        {
            var error = shift - ShiftUnder(explanation, row);
            _squaredErrors[explanation] += error * error;
        }

        _visits[row]++;
        _shiftSums[row] += shift;
        _rewardsSeen++;
    }

    /// <summary>Takes a cost out of its row's mean. The weights stay.</summary>
    public void Uncount(int row, double cost)
    {
        _visits[row]--;
        _shiftSums[row] -= cost - plan.Costs[row];
    }

    public void Weigh()
    {
        var weights = _weights.AsSpan(0, Explanations);
        var leastError = double.PositiveInfinity;
        for (var explanation = 0; explanation < weights.Length; explanation++)
        {
            weights[explanation] = LogLikelihood(explanation) - Math.Log(weights.Length);
            leastError = Math.Min(leastError, _squaredErrors[explanation]);
        }

        _logLikelihoodOfAll = Sums.ToShares(weights);

        // What holding to the scenario's costs loses beyond the noise.
        _typicalShift = _rewardsSeen == 0 ? 0 : Math.Sqrt((_squaredErrors[0] - leastError) / _rewardsSeen);
    }

    /// <summary>How much better a remembered regime explains the rewards than the average does, in nats.</summary>
    public double LogFactorFor(int slot) => LogLikelihood(slot * Trusts.Length) - _logLikelihoodOfAll;

    public double Shift(int row)
    {
        var shift = 0.0;
        for (var explanation = 0; _rewardsSeen > 0 && explanation < Explanations; explanation++)
        {
            shift += _weights[explanation] * ShiftUnder(explanation, row);
        }

        return shift;
    }

    /// <summary>A row that has not been tried may have shifted as much as those that have.</summary>
    public double Variance(int row) => _typicalShift * _typicalShift / ((1 + _visits[row]) * (1 + _visits[row]));

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(_rewardsSeen);
        writer.WriteAll(_visits);
        writer.WriteAll(_shiftSums);
        writer.WriteAll(_squaredErrors);
    }

    public void Load(BinaryReader reader)
    {
        _rewardsSeen = reader.Read7BitEncodedInt64();
        reader.ReadAll(_visits);
        reader.ReadAll(_shiftSums);
        reader.ReadAll(_squaredErrors);
        Weigh();
    }

    private double ShiftUnder(int explanation, int row)
    {
        var (slot, trust) = Math.DivRem(explanation, Trusts.Length);
        return ((Trusts[trust] * memory[slot].CostShifts[row]) + _shiftSums[row]) / (Trusts[trust] + _visits[row]);
    }

    /// <summary>For normal errors of the variance that fits best, up to a constant.</summary>
    private double LogLikelihood(int explanation)
    {
        var meanSquare = _squaredErrors[explanation] / Math.Max(1, _rewardsSeen);
        return -0.5 * _rewardsSeen * Math.Log(Math.Max(meanSquare, plan.RewardNoise * plan.RewardNoise));
    }
}
