using System.Runtime.InteropServices;

namespace QcdMdp.Forecasting;

/// <summary>What a <see cref="SeasonalCycle"/> knows of one of its phases, such as Mondays.</summary>
/// <remarks>
/// Single precision, no padding and three small fields in 16 bits keep a cycle of 168 phases within the 4 KB that a key
/// may take.
/// </remarks>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct CyclePhase
{
    /// <summary><see cref="LastPeriod"/> is counted modulo this.</summary>
    public const int PeriodModulus = 1 << 13;

    // Above the 13 bits of the last period come one for HasDemand and two for Closures.
    private const int HasDemandBit = PeriodModulus;
    private const int OneClosure = 2 * HasDemandBit;

    public float LatestDemand;

    /// <summary>The discounted sum of the phase's demand.</summary>
    public float Demand;

    /// <summary>The discounted sum of what an average phase had at those times.</summary>
    public float UsualDemand;

    private ushort _packed;

    /// <summary>The cycle's count of periods when this phase last had one.</summary>
    public int LastPeriod
    {
        readonly get => _packed % PeriodModulus;
        set => Pack(value, HasDemand, Closures);
    }

    public bool HasDemand
    {
        readonly get => (_packed & HasDemandBit) != 0;
        set => Pack(LastPeriod, value, Closures);
    }

    /// <summary>The cycles in a row in which the shop was closed in this phase, up to 3.</summary>
    public int Closures
    {
        readonly get => _packed / OneClosure;
        set => Pack(LastPeriod, HasDemand, value);
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(LatestDemand);
        writer.Write(Demand);
        writer.Write(UsualDemand);
        writer.Write((ushort)LastPeriod);
        writer.Write(HasDemand);
        writer.Write((byte)Closures);
    }

    public void Load(BinaryReader reader, int version)
    {
        LatestDemand = reader.ReadSingle();
        Demand = reader.ReadSingle();
        UsualDemand = reader.ReadSingle();
        LastPeriod = reader.ReadUInt16();
        HasDemand = reader.ReadBoolean();
        Closures = version >= StateVersion.Fitted ? reader.ReadByte() : 0;
    }

    private void Pack(int lastPeriod, bool hasDemand, int closures) =>
        _packed = (ushort)(
            (lastPeriod & (PeriodModulus - 1)) + (hasDemand ? HasDemandBit : 0) + (closures * OneClosure)
        );
}
