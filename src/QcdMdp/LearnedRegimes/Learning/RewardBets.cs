using static QcdMdp.Learning.LearningTuning.Bets;

namespace QcdMdp.Learning;

/// <summary>
/// Evidence from rewards, as fair bets: a row's next cost is backed to miss its estimate on the same side as its last
/// ones did. While the estimate is right and the noise is symmetric, a bet returns 1 on average, as a likelihood ratio
/// does.
/// </summary>
internal sealed class RewardBets(LearningPlan plan)
{
    // By row, then bet.
    private readonly double[] _meanResiduals = new double[plan.Rows * Gains.Length];

    // By row.
    private readonly double[] _meanSquares = new double[plan.Rows];
    private readonly float[] _visits = new float[plan.Rows];

    public static int Count => Gains.Length;

    public bool HasBegun { get; private set; }

    public void Clear()
    {
        HasBegun = false;
        Array.Clear(_meanResiduals);
        Array.Clear(_meanSquares);
        Array.Clear(_visits);
    }

    /// <summary>Settles every bet on a cost's distance from its estimate, and writes what each returned.</summary>
    public void Settle(int row, double residual, Span<double> returns)
    {
        HasBegun = true;
        var variance = Math.Max(_meanSquares[row], plan.RewardNoise * plan.RewardNoise);
        var deviation = Math.Sqrt(variance);
        for (var bet = 0; bet < Count; bet++)
        {
            ref var mean = ref _meanResiduals[(row * Count) + bet];
            var stake = Math.Clamp(mean / deviation, -LargestStake, LargestStake);
            returns[bet] = 1 + Math.Clamp(stake * residual / deviation, -LargestSwing, LargestSwing);
            mean += Gains[bet] * (residual - mean);
        }

        _visits[row] = Math.Min(_visits[row] + 1, NoiseMemory);
        _meanSquares[row] += ((residual * residual) - _meanSquares[row]) / _visits[row];
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteAll(_meanResiduals);
        writer.WriteAll(_meanSquares);
        writer.WriteAll(_visits);
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadAll(_meanResiduals);
        reader.ReadAll(_meanSquares);
        HasBegun = reader.ReadAll(_visits).Any(visits => visits > 0);
    }
}
