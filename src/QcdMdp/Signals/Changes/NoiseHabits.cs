using static QcdMdp.Changes.ChangeTuning.Habits;

namespace QcdMdp.Changes;

/// <summary>
/// What a long record shows of a series' surprises: their size, how errors carry over, whether they are normal, and
/// whether their scores wander more than independent ones would. It learns each only after a delay, so that a change is
/// not taken for a habit.
/// </summary>
internal sealed class NoiseHabits
{
    private readonly Queue<Surprise> _waiting = new(Delay + 1);

    // By scale: a sum of scores with that memory, and the mean of its square as a share of what independence gives.
    private readonly double[] _sums = new double[Scales.Length];
    private readonly double[] _wander = new double[Scales.Length];
    private double _count;

    // The means of the surprises' second, third and fourth powers.
    private double _square;
    private double _cube;
    private double _fourth;

    // The last tamed error, and the means of their squares and of their products with the next.
    private double _lastError;
    private double _errorSquare;
    private double _errorProduct;

    /// <summary>The share of an error that is in the next one too.</summary>
    public double Carry { get; private set; }

    /// <summary>How many independent values the spread of a sum of scores is known from.</summary>
    public double Freedom => FreedomPerValue * _count * (1 - Carry) / (1 + Carry);

    public double Deviation => Math.Sqrt(_square);

    /// <summary>
    /// True if enough surprises have been seen, and neither their skew nor their tails say otherwise.
    /// </summary>
    public bool IsNormal
    {
        get
        {
            var skew = _cube / (_square * Deviation);
            var excess = (_fourth / (_square * _square)) - 3;
            return _count >= LeastForNormal
                && Math.Abs(skew) < MostErrors * Math.Sqrt(6 / _count)
                && excess < MostErrors * Math.Sqrt(24 / _count);
        }
    }

    /// <summary>The variance of the sum of so many scores in a row.</summary>
    public double VarianceOfSum(int length)
    {
        var factor = 1.0;
        for (var scale = 0; scale < Scales.Length && length > Scales[scale] / 2; scale++)
        {
            var error = Math.Sqrt(2 * Scales[scale] / _count);
            factor =
                _wander[scale] > 1 + (WanderErrors * error) ? Math.Max(factor, _wander[scale] * (1 + error)) : factor;
        }

        // Ranks feel an error in the level more than a mean does, and all the scores share that error.
        return length * factor * (IsNormal ? 1 : RankAllowance + (length / _count));
    }

    /// <param name="surprise">The latest.</param>
    /// <param name="isSuspect">True while a change may be under way, which makes the delay longer.</param>
    public void Add(Surprise surprise, bool isSuspect)
    {
        _waiting.Enqueue(surprise);
        var delay = Math.Min(Delay, _count / ValuesPerDelay) * (isSuspect ? DelaysWhileSuspect : 1);
        while (_waiting.Count > delay)
        {
            Learn(_waiting.Dequeue());
        }
    }

    /// <summary>Drops the latest few surprises, which were a change's, and learns those before them.</summary>
    public void Forget(int latest)
    {
        while (_waiting.Count > latest)
        {
            Learn(_waiting.Dequeue());
        }

        _waiting.Clear();
    }

    public void Learn(Surprise surprise)
    {
        _count = Math.Min(_count + 1, Memory);
        LearnSize(surprise.Size);
        LearnCarry(surprise.TamedError);
        LearnWander(Math.Clamp(surprise.Score, -MostScore, MostScore));
    }

    private void LearnCarry(double error)
    {
        _errorSquare += ((error * error) - _errorSquare) / _count;
        _errorProduct += ((error * _lastError) - _errorProduct) / _count;
        _lastError = error;

        // An estimate from n values is too low by about (1 + 3φ) / n.
        var estimate = _errorSquare > 0 ? _errorProduct / _errorSquare : 0;
        Carry = Math.Clamp(estimate + ((1 + (3 * estimate)) / (_count + Delay)), -MostCarry, MostCarry);
    }

    private void LearnSize(double surprise)
    {
        // One wild value must not rule out normality for ever.
        var most = _count > Delay && _square > 0 ? ChangeTuning.WildDeviations * Deviation : double.MaxValue;
        surprise = Math.Clamp(surprise, -most, most);
        var square = surprise * surprise;
        _square += (square - _square) / _count;
        _cube += ((square * surprise) - _cube) / _count;
        _fourth += ((square * square) - _fourth) / _count;
    }

    private void LearnWander(double score)
    {
        for (var scale = 0; scale < Scales.Length; scale++)
        {
            var kept = 1 - (1 / Scales[scale]);
            _sums[scale] = (kept * _sums[scale]) + score;
            _wander[scale] += ((_sums[scale] * _sums[scale] * (1 - (kept * kept))) - _wander[scale]) / _count;
        }
    }
}
