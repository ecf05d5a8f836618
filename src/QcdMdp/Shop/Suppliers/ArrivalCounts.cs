using System.Numerics.Tensors;
using static QcdMdp.Suppliers.SupplierTuning;

namespace QcdMdp.Suppliers;

/// <summary>The weight of the orders that came at each age, and of those that never did.</summary>
/// <param name="ages">The ages that are told apart.</param>
internal readonly struct ArrivalCounts(int ages)
{
    // The last is for those that never came.
    private readonly float[] _weights = new float[ages + 1];

    public int Ages => _weights.Length - 1;

    public double Total => TensorPrimitives.Sum<float>(_weights);

    public void AddArrival(int age, double weight) => _weights[Math.Clamp(age, 0, Ages - 1)] += (float)weight;

    public void AddLoss(double weight) => _weights[^1] += (float)weight;

    /// <summary>A weight that has faded to next to nothing is dropped, which keeps the saved state short.</summary>
    public void Fade(float keep)
    {
        const float Forgotten = 1e-3f;
        foreach (ref var weight in _weights.AsSpan())
        {
            weight = weight > Forgotten ? keep * weight : 0;
        }
    }

    /// <summary>Keeps only the arrivals after some age, and at most some weight of those.</summary>
    public void KeepLate(int usualAge, double mostWeight)
    {
        _weights.AsSpan(0, Math.Min(usualAge + 1, Ages)).Clear();
        _weights[^1] = 0;
        Fade((float)(Total > mostWeight ? mostWeight / Total : 1));
    }

    /// <summary>
    /// Kaplan and Meier's estimate, in which an order that is still open counts for the ages that it has passed.
    /// </summary>
    /// <param name="room">One more than the <see cref="Ages"/>.</param>
    /// <param name="assumed">Chances that hold before any delivery.</param>
    /// <param name="assumedWeight">What those are worth.</param>
    /// <param name="open">The open orders.</param>
    /// <param name="ofRests">Whether this is about the rests among them, or the whole ones.</param>
    public ArrivalTable Estimate(
        Span<double> room,
        scoped ReadOnlySpan<double> assumed,
        double assumedWeight,
        scoped ReadOnlySpan<BookEntry> open,
        bool ofRests
    )
    {
        Span<double> arrivals = stackalloc double[Ages];
        Smooth(arrivals, assumed, assumedWeight);
        var atRisk = _weights[^1] + WeightOfUnseen + (assumedWeight * Math.Max(0, 1 - TensorPrimitives.Sum(assumed)));

        // First the weight of the open orders by their age, then the chance of passing each age, then of reaching it.
        room.Clear();
        foreach (ref readonly var entry in open)
        {
            room[Math.Clamp((int)entry.Age, 0, Ages)] += entry.IsRest == ofRests ? entry.Weight : 0;
        }

        for (var age = Ages - 1; age >= 0; age--)
        {
            atRisk += arrivals[age] + room[age + 1];
            room[age + 1] = 1 - (arrivals[age] / atRisk);
        }

        room[0] = 1;
        for (var age = 1; age <= Ages; age++)
        {
            room[age] *= room[age - 1];
        }

        return new ArrivalTable(room);
    }

    public void Clear() => Array.Clear(_weights);

    /// <summary>Only the weights that are not 0, since most suppliers have one.</summary>
    public void Save(BinaryWriter writer)
    {
        writer.Write(_weights[^1]);
        writer.Write((byte)(Ages - _weights.AsSpan(0, Ages).Count(0f)));
        for (var age = 0; age < Ages; age++)
        {
            if (_weights[age] != 0)
            {
                writer.Write((byte)age);
                writer.Write(_weights[age]);
            }
        }
    }

    public void Load(BinaryReader reader)
    {
        Clear();
        AddLoss(reader.ReadSingle());
        for (int left = reader.ReadByte(); left > 0; left--)
        {
            AddArrival(reader.ReadByte(), reader.ReadSingle());
        }
    }

    // The weight at each age of what was assumed, of what was seen, and of what has not been but might be.
    private void Smooth(Span<double> arrivals, ReadOnlySpan<double> assumed, double assumedWeight)
    {
        var (astray, weight, leadTimes) = (0.0, 0.0, 0.0);
        for (var age = 0; age < Ages; age++)
        {
            var chance = age < assumed.Length ? assumed[age] : 0;
            arrivals[age] = _weights[age] + (assumedWeight * chance);
            astray += chance == 0 ? _weights[age] : 0;
            (weight, leadTimes) = (weight + arrivals[age], leadTimes + (age * arrivals[age]));
        }

        var mean = weight > 0 ? leadTimes / weight : 0;

        // A few deliveries that were not expected speak for the lead times near theirs too.
        var shareSpread = WeightOfSmoothing / (WeightOfSmoothing + astray);
        var width = WidthOfSmoothing * (1 + mean);
        var fading = width / (1 + width);
        var (fromEarlier, fromLater) = (0.0, 0.0);
        for (var (age, back) = (0, Ages - 1); age < Ages; age++, back--)
        {
            var (spread, spreadBack) = (shareSpread * AstrayAt(age, assumed), shareSpread * AstrayAt(back, assumed));
            arrivals[age] += fromEarlier - (fading * spread);
            arrivals[back] += fromLater;
            fromEarlier = fading * (fromEarlier + ((1 - fading) * spread / 2));
            fromLater = fading * (fromLater + ((1 - fading) * spreadBack / 2));
        }

        // What has not been seen is mostly later than the mean, by about that mean and a few periods, or else sooner.
        const double ShareSooner = 0.2;
        var firstLater = Math.Min(Ages - 1, (int)Math.Round(mean) + (assumed.IsEmpty ? 0 : 1));
        var ending = 1 / (3 + (mean / 2));
        var later = WeightOfUnseen * ending;
        for (var age = 0; age < Ages; age++)
        {
            arrivals[age] += age < firstLater ? ShareSooner * WeightOfUnseen / firstLater : later;
            later *= age < firstLater ? 1 : 1 - ending;
        }
    }

    private double AstrayAt(int age, ReadOnlySpan<double> assumed) =>
        age < assumed.Length && assumed[age] > 0 ? 0 : _weights[age];
}
