using static QcdMdp.Learning.LearningTuning.Bets;

namespace QcdMdp.Learning;

/// <summary>
/// Evidence from rewards, as fair bets: a row's next cost is backed to miss its estimate on the same side as its last
/// ones did. While the estimate is right and the noise is symmetric, a bet returns 1 on average, as a likelihood ratio
/// does. Such a bet can at most double, so a last one pays a miss's square over the noise's variance, which is as fair
/// and notices a great jump at once.
/// </summary>
internal sealed class RewardBets(LearningPlan plan)
{
    // By row, then bet.
    private readonly double[] _meanResiduals = new double[plan.Rows * Gains.Length];

    // By row.
    private readonly double[] _meanSquares = new double[plan.Rows];
    private readonly float[] _visits = new float[plan.Rows];

    // Over all rows.
    private double _pooledSquare;
    private float _pooledVisits;
    private bool _wasWild;

    /// <summary>The bets on a side. That on a jump comes after them.</summary>
    public static int Count => Gains.Length;

    public bool HasBegun { get; private set; }

    public void Clear()
    {
        HasBegun = false;
        Array.Clear(_meanResiduals);
        Array.Clear(_meanSquares);
        Array.Clear(_visits);
        (_pooledSquare, _pooledVisits, _wasWild) = (0, 0, false);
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

        var knowsNoise = plan.IsNoiseGiven || _pooledVisits >= RewardsToKnowNoise;
        var squaredDeviations = knowsNoise ? residual * residual / Math.Max(variance, _pooledSquare) : 0;
        returns[Count] = Math.Min((1 + squaredDeviations) / 2, LargestJump);

        // One wild reward is noise, but a second in a row must not hide the third.
        var isWild = squaredDeviations > WildDeviations * WildDeviations;
        LearnNoise(row, isWild && _wasWild ? variance : residual * residual);
        _wasWild = isWild;
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteAll(_meanResiduals);
        writer.WriteAll(_meanSquares);
        writer.WriteAll(_visits);
        writer.Write(_pooledSquare);
        writer.Write(_pooledVisits);
        writer.Write(_wasWild);
    }

    public void Load(BinaryReader reader, bool hasJumps)
    {
        reader.ReadAll(_meanResiduals);
        reader.ReadAll(_meanSquares);
        HasBegun = reader.ReadAll(_visits).Any(visits => visits > 0);
        if (hasJumps)
        {
            (_pooledSquare, _pooledVisits, _wasWild) = (reader.ReadDouble(), reader.ReadSingle(), reader.ReadBoolean());
        }
    }

    private void LearnNoise(int row, double square)
    {
        _visits[row] = Math.Min(_visits[row] + 1, NoiseMemory);
        _meanSquares[row] += (square - _meanSquares[row]) / _visits[row];
        _pooledVisits = Math.Min(_pooledVisits + 1, NoiseMemory);
        _pooledSquare += (square - _pooledSquare) / _pooledVisits;
    }
}
