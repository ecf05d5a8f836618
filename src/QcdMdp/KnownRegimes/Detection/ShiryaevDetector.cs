using System.Runtime.CompilerServices;

namespace QcdMdp.Detection;

/// <summary>
/// S ← (1 + S) L / (1 − ρ), the posterior odds of a change divided by ρ. With ρ = 0 it is Shiryaev-Roberts.
/// </summary>
internal struct ShiryaevDetector(double changeProbability) : ITableDetector
{
    // What S is multiplied by at each step, apart from the evidence.
    private readonly double _growth = 1 / (1 - changeProbability);

    // S sums one term for each step at which the change may have begun. These are the largest term and its step.
    private double _largestTerm;
    private long _largestTermStep;

    public double Statistic { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Update(Evidence evidence) => Update(evidence.Table.Ratios[evidence.Symbol], evidence.Step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Update(double ratio, long step)
    {
        // The recursion adds a term of 1, for a change at this step, and multiplies every term by the same factor.
        var factor = double.MinNative(ratio * _growth, EvidenceTable.Ceiling);
        var sum = Math.FusedMultiplyAdd(Statistic, factor, factor);
        var largestTerm = double.MaxNative(_largestTerm, 1) * factor;

        // If the new term is the largest, its step is kept. That is as unpredictable as the data, so in place of a
        // branch the comparison becomes a mask: all ones if true, and zero if false.
        var newTermIsLargest = -(long)Unsafe.BitCast<bool, byte>(_largestTerm <= 1);
        _largestTermStep += (step - _largestTermStep) & newTermIsLargest;
        if (sum > EvidenceTable.Ceiling)
        {
            sum = EvidenceTable.Ceiling;
            largestTerm = Math.Min(largestTerm, EvidenceTable.Ceiling);
        }

        Statistic = sum;
        _largestTerm = largestTerm;
    }

    public readonly (int Alternative, long Step) Estimate() => (Alternative: 0, _largestTermStep);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset()
    {
        Statistic = 0;
        _largestTerm = 0;
        _largestTermStep = 0;
    }

    public readonly void Resume(EvidenceTable table) { }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(Statistic);
        writer.Write(_largestTerm);
        writer.Write(_largestTermStep);
    }

    public void Load(BinaryReader reader)
    {
        Statistic = reader.ReadDouble();
        _largestTerm = reader.ReadDouble();
        _largestTermStep = reader.ReadInt64();
    }
}
