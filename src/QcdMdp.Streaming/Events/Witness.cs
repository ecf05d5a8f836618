namespace QcdMdp.Streaming.Events;

/// <summary>Whose word an event's time is: that of its source, or with none that of its key.</summary>
/// <param name="Name">The source or the key. Empty for a tick that has no source.</param>
/// <param name="IsSource">True for a source, which has one clock. A key may be sold at several tills.</param>
internal readonly record struct Witness(string Name, bool IsSource)
{
    public bool IsBareTick => Name.Length == 0;

    public static Witness Of(in StockEvent stockEvent) =>
        stockEvent.Source is { Length: > 0 } source
            ? new(source, IsSource: true)
            : new(stockEvent.Kind == EventKind.Tick ? "" : stockEvent.Key!, IsSource: false);

    public static Witness Load(BinaryReader reader) => new(reader.ReadString(), reader.ReadBoolean());

    public void Save(BinaryWriter writer)
    {
        writer.Write(Name);
        writer.Write(IsSource);
    }
}
