namespace QcdMdp.Suppliers;

/// <summary>
/// One key's open orders, from the oldest. It has room for one from each period in which they are followed.
/// </summary>
internal sealed class OrderBook(int capacity)
{
    private readonly BookEntry[] _entries = new BookEntry[capacity];
    private int _count;

    public Span<BookEntry> Entries => _entries.AsSpan(0, _count);

    /// <summary>Units that the plant has on order from before the book knew of them. They teach nothing.</summary>
    public int Undated { get; set; }

    /// <summary>The periods since those were first reported.</summary>
    public int UndatedAge { get; set; }

    /// <summary>Units that were given up, and that the plant's own books may still hold.</summary>
    public long WrittenOff { get; set; }

    public long Total
    {
        get
        {
            var total = Undated + WrittenOff;
            foreach (ref readonly var entry in Entries)
            {
                total += entry.Units;
            }

            return total;
        }
    }

    public bool IsFull => _count == _entries.Length;

    /// <summary>Adds the newest. If there is no room, the oldest is written off.</summary>
    public void Add(BookEntry entry)
    {
        if (IsFull)
        {
            WrittenOff += _entries[0].Units;
            _entries[0].Units = 0;
            RemoveEmpty();
        }

        _entries[_count++] = entry;
    }

    public void RemoveEmpty()
    {
        var kept = 0;
        foreach (ref readonly var entry in Entries)
        {
            _entries[kept] = entry;
            kept += entry.Units > 0 ? 1 : 0;
        }

        _count = kept;
    }

    public void Clear() => (_count, Undated, UndatedAge, WrittenOff) = (0, 0, 0, 0);

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Undated);
        writer.Write7BitEncodedInt(UndatedAge);
        writer.Write7BitEncodedInt64(WrittenOff);
        writer.Write7BitEncodedInt(_count);
        foreach (ref readonly var entry in Entries)
        {
            entry.Save(writer);
        }
    }

    public void Load(BinaryReader reader)
    {
        Clear();
        (Undated, UndatedAge, WrittenOff) = (
            reader.Read7BitEncodedInt(),
            reader.Read7BitEncodedInt(),
            reader.Read7BitEncodedInt64()
        );
        for (var left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            Add(BookEntry.Load(reader));
        }
    }
}
