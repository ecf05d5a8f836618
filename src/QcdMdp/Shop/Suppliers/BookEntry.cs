namespace QcdMdp.Suppliers;

/// <summary>An order that is open, or the rest of one that has come in part.</summary>
internal struct BookEntry
{
    public int Units;

    /// <summary>How much it counts as evidence. It fades as later orders are placed.</summary>
    public float Weight;

    /// <summary>
    /// The periods since it was placed, or since its first part came. If it comes in the next period, that is its lead
    /// time. It is below 0 for one that is not due to set out yet.
    /// </summary>
    public short Age;

    public bool IsRest;

    /// <summary>True once it has been counted as late.</summary>
    public bool IsLate;

    public static BookEntry Load(BinaryReader reader) =>
        new()
        {
            Units = reader.ReadInt32(),
            Weight = reader.ReadSingle(),
            Age = reader.ReadInt16(),
            IsRest = reader.ReadBoolean(),
            IsLate = reader.ReadBoolean(),
        };

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(Units);
        writer.Write(Weight);
        writer.Write(Age);
        writer.Write(IsRest);
        writer.Write(IsLate);
    }
}
