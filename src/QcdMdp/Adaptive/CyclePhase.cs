using System.Runtime.InteropServices;

namespace QcdMdp.Adaptive;

/// <summary>What a <see cref="SeasonalCycle"/> knows of one of its phases, such as Mondays.</summary>
/// <remarks>Single precision and no padding keep a cycle of 168 phases within the 4 KB that a key may take.</remarks>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct CyclePhase
{
    public float LatestDemand;

    /// <summary>The discounted sum of the phase's demand.</summary>
    public float Demand;

    /// <summary>The discounted sum of what an average phase had at those times.</summary>
    public float UsualDemand;

    /// <summary>The cycle's count of open periods, modulo 65,536, when the shop last traded in this phase.</summary>
    public ushort LastOpen;

    public bool HasDemand;

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(LatestDemand);
        writer.Write(Demand);
        writer.Write(UsualDemand);
        writer.Write(LastOpen);
        writer.Write(HasDemand);
    }

    public void Load(BinaryReader reader)
    {
        LatestDemand = reader.ReadSingle();
        Demand = reader.ReadSingle();
        UsualDemand = reader.ReadSingle();
        LastOpen = reader.ReadUInt16();
        HasDemand = reader.ReadBoolean();
    }
}
