using System.Runtime.CompilerServices;

namespace QcdMdp.Detection;

/// <summary>S ← (1 + S) L / (1 − ρ), the posterior odds of a change divided by ρ. With ρ = 0 it is Shiryaev-Roberts.</summary>
internal struct ShiryaevDetector(double changeProbability) : ITableDetector
{
    private readonly double _growth = 1 / (1 - changeProbability);

    // S sums one term for each step at which the change may have begun. These are the largest term and its step.
    private double _largest;
    private long _start;

    public double Statistic { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Update(Evidence evidence) => Update(evidence.Table.Ratios[evidence.Symbol], evidence.Step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Update(double ratio, long step)
    {
        ratio = double.MinNative(ratio * _growth, EvidenceTable.Ceiling);
        var sum = Math.FusedMultiplyAdd(Statistic, ratio, ratio);
        var largest = double.MaxNative(_largest, 1) * ratio;

        // Without a branch: which way this goes is as unpredictable as the data.
        _start += (step - _start) & -(long)Unsafe.BitCast<bool, byte>(_largest <= 1);
        if (sum > EvidenceTable.Ceiling)
        {
            sum = EvidenceTable.Ceiling;
            largest = Math.Min(largest, EvidenceTable.Ceiling);
        }
        Statistic = sum;
        _largest = largest;
    }

    public readonly (int Alternative, long Step) Estimate() => (0, _start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset()
    {
        Statistic = 0;
        _largest = 0;
        _start = 0;
    }

    public readonly void Resume(EvidenceTable table) { }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(Statistic);
        writer.Write(_largest);
        writer.Write(_start);
    }

    public void Load(BinaryReader reader)
    {
        Statistic = reader.ReadDouble();
        _largest = reader.ReadDouble();
        _start = reader.ReadInt64();
    }
}
