namespace QcdMdp.Learning;

/// <summary>A regime that was given or has been learned. Its tables are reused once it has been forgotten.</summary>
/// <param name="Reach">Its entries.</param>
/// <param name="Probabilities">By entry.</param>
/// <param name="CostShifts">By row: its cost less that in the scenario, so that a change to those carries over.</param>
/// <param name="Values">The cost-to-go from each state.</param>
internal sealed record KnownRegime(Reach Reach, float[] Probabilities, double[] CostShifts, double[] Values)
{
    /// <summary>0 for the one given, then counted in the order of meeting them.</summary>
    public int Number { get; set; }

    public Span<float> Row(int row) => Reach.Part(Probabilities, row);

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Number);
        writer.WriteAll(Probabilities);
        writer.WriteAll(Values);
        writer.WriteAll(CostShifts);
    }

    public void Load(BinaryReader reader)
    {
        Number = reader.ReadBelow(int.MaxValue);
        reader.ReadAll(Probabilities);
        reader.ReadAll(Values);
        reader.ReadAll(CostShifts);
    }
}
