using QcdMdp.Models;

namespace QcdMdp.Recurring;

/// <summary>
/// The probability of each regime given all that was seen, by the forward filter, and when each began.
/// </summary>
internal sealed class RegimeBelief
{
    /// <summary>No regime's chance falls below this, so that evidence can always bring it back.</summary>
    /// <remarks>It also keeps the products clear of the slow subnormal numbers, in single precision too.</remarks>
    private const double LeastChance = 1e-20;

    private readonly Start[] _starts;
    private readonly double[] _chances;

    // Working space: the chance of each regime together with the new transition.
    private readonly double[] _joint;

    public RegimeBelief(int regimes)
    {
        _starts = new Start[regimes];
        _chances = new double[regimes];
        _joint = new double[regimes];
        Restart();
    }

    /// <summary>For the last transition, by regime.</summary>
    public ReadOnlySpan<double> Chances => _chances;

    public int Likeliest { get; private set; }

    /// <summary>The likeliest first step of a regime, supposing that it is in force.</summary>
    public long StartOf(int regime) => _starts[regime].Step;

    public void Restart()
    {
        Array.Clear(_starts);
        Array.Fill(_chances, LeastChance);
        _chances[0] = 1;
        _starts[0] = new Start(Step: 0, Chance: 1);
        Likeliest = 0;
    }

    public void Update(RegimeChain chain, ReadOnlySpan<double> likelihoods, long step)
    {
        var total = 0.0;
        for (var regime = 0; regime < _joint.Length; regime++)
        {
            var predicted = double.MaxNative(chain.Predict(_chances, regime), LeastChance);
            _joint[regime] = predicted * likelihoods[regime];
            total += _joint[regime];

            // Evidence scales all starts alike, so the likeliest so far has only to beat a start at this step.
            ref var start = ref _starts[regime];
            var ofEarlierStart = start.Chance * chain.Staying(regime);
            var ofThisStep = predicted - (_chances[regime] * chain.Staying(regime));
            start.Step = ofThisStep > ofEarlierStart ? step : start.Step;
            start.Chance = double.MaxNative(ofThisStep, ofEarlierStart) * likelihoods[regime];
        }

        var scale = 1 / total;
        for (var regime = 0; regime < _joint.Length; regime++)
        {
            _chances[regime] = double.MaxNative(_joint[regime] * scale, LeastChance);
            _starts[regime].Chance = double.MaxNative(_starts[regime].Chance * scale, LeastChance);
        }

        FindLikeliest();
    }

    public void Save(BinaryWriter writer)
    {
        foreach (var (regime, start) in _starts.Index())
        {
            writer.Write(_chances[regime]);
            writer.Write(start.Chance);
            writer.Write7BitEncodedInt64(start.Step);
        }
    }

    public void Load(BinaryReader reader)
    {
        for (var regime = 0; regime < _starts.Length; regime++)
        {
            _chances[regime] = reader.ReadDouble();
            var chance = reader.ReadDouble();
            _starts[regime] = new Start(reader.Read7BitEncodedInt64(), chance);
        }

        FindLikeliest();
    }

    private void FindLikeliest()
    {
        var likeliest = 0;
        for (var regime = 1; regime < _chances.Length; regime++)
        {
            likeliest = _chances[regime] > _chances[likeliest] ? regime : likeliest;
        }

        Likeliest = likeliest;
    }

    /// <summary>A regime's likeliest first step, and the chance that it began then and still holds.</summary>
    private record struct Start(long Step, double Chance);
}
