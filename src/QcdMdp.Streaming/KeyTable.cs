using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QcdMdp.Streaming;

/// <summary>
/// Controllers by key, in one array with linear probing. Finding the key is most of the operator's cost, and a
/// controller that holds its own key spares the two arrays that a dictionary goes through.
/// </summary>
internal sealed class KeyTable
{
    /// <summary>A power of two, as every later size is, so that a mask can stand in for a remainder.</summary>
    private const int FirstSize = 16;

    /// <summary>With a third of the slots in use, most searches end at their first.</summary>
    private const long SlotsPerKey = 3;

    /// <summary>2⁶⁴ over the golden ratio, which spreads a number's bits into the high ones of the product.</summary>
    private const ulong FibonacciMultiplier = 0x9E37_79B9_7F4A_7C15;

    private const ulong HighAndLowBit = 0x8000_0000_0000_0001;

    // Random, so that nobody can choose keys that collide.
    private static readonly ulong Seed = (ulong)Random.Shared.NextInt64();
    private static readonly ulong Multiplier = ((ulong)Random.Shared.NextInt64() << 1) | HighAndLowBit;

    private Controller?[] _slots = new Controller[FirstSize];

    public int Count { get; private set; }

    /// <summary>In no particular order.</summary>
    public IEnumerable<Controller> All => _slots.OfType<Controller>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Controller? Find(string key) => _slots[SlotOf(_slots, key)];

    /// <summary>Adds a controller, or replaces the one that its key has.</summary>
    public void Set(Controller controller)
    {
        if (SlotsPerKey * Count >= _slots.Length)
        {
            Grow();
        }

        var slot = SlotOf(_slots, controller.Key);
        if (_slots[slot] is null)
        {
            Count++;
        }

        _slots[slot] = controller;
    }

    public bool Remove(string key)
    {
        var slot = SlotOf(_slots, key);
        if (_slots[slot] is null)
        {
            return false;
        }

        _slots[slot] = null;
        Count--;

        // A search stops at a gap, so the keys that follow this one are placed again.
        for (slot = After(_slots, slot); _slots[slot] is { } later; slot = After(_slots, slot))
        {
            _slots[slot] = null;
            _slots[SlotOf(_slots, later.Key)] = later;
        }

        return true;
    }

    // The key's slot, or the empty one where it would go.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SlotOf(Controller?[] slots, string key)
    {
        var slot = Hash(key) & (slots.Length - 1);
        while (slots[slot] is { } other && other.Key != key)
        {
            slot = After(slots, slot);
        }

        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int After(Controller?[] slots, int slot) => (slot + 1) & (slots.Length - 1);

    // Takes four characters at a time, with one multiplication each. The last four may overlap those before.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Hash(string key)
    {
        var bytes = MemoryMarshal.AsBytes(key.AsSpan());
        if (bytes.Length < sizeof(ulong))
        {
            return string.GetHashCode(key);
        }

        var hash = Seed + (ulong)bytes.Length;
        for (var start = 0; start < bytes.Length - sizeof(ulong); start += sizeof(ulong))
        {
            hash = Mix(hash ^ MemoryMarshal.Read<ulong>(bytes[start..]));
        }

        hash = Mix(hash ^ MemoryMarshal.Read<ulong>(bytes[^sizeof(ulong)..]));
        const int ToHighest31Bits = 33;
        return (int)((hash * FibonacciMultiplier) >> ToHighest31Bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong value)
    {
        var high = Math.BigMul(value, Multiplier, out var low);
        return high ^ low;
    }

    private void Grow()
    {
        var slots = new Controller?[2 * _slots.Length];
        foreach (var controller in All)
        {
            slots[SlotOf(slots, controller.Key)] = controller;
        }

        _slots = slots;
    }
}
