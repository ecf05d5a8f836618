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

    /// <summary>With at most half of the slots in use, most searches end at their first.</summary>
    private const long SlotsPerKey = 2;

    /// <summary>2⁶⁴ over the golden ratio, which spreads a number's bits into the high ones of the product.</summary>
    private const ulong FibonacciMultiplier = 0x9E37_79B9_7F4A_7C15;

    private const ulong HighAndLowBit = 0x8000_0000_0000_0001;

    // Random, so that nobody can choose keys that collide.
    private static readonly ulong Seed = (ulong)Random.Shared.NextInt64();
    private static readonly ulong Multiplier = ((ulong)Random.Shared.NextInt64() << 1) | HighAndLowBit;

    private Slot[] _slots = new Slot[FirstSize];

    public int Count { get; private set; }

    /// <summary>In no particular order, and with empty ones among them.</summary>
    public ReadOnlySpan<Slot> Slots => _slots;

    /// <summary>The key's slot, or the empty one where it would go. It is good until the next change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Slot Find(string key, int hash)
    {
        var slots = _slots;
        for (var place = hash; ; place++)
        {
            ref var slot = ref slots[place & (slots.Length - 1)];
            if (slot.Controller is null || (slot.Hash == hash && slot.Controller.Key == key))
            {
                return ref slot;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Slot Find(string key) => ref Find(key, Hash(key));

    /// <summary>
    /// Hashes the keys of some observations, and reads their slots and controllers. These reads do not depend on each
    /// other, so the processor waits for all their cache misses at once.
    /// </summary>
    /// <returns>A sum of no meaning, which keeps the reads from being optimised away.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public long FetchAhead(ReadOnlySpan<Observation> observations, Span<int> hashes)
    {
        hashes = hashes[..observations.Length];
        for (var index = 0; index < observations.Length; index++)
        {
            hashes[index] = observations[index].Key is { } key ? Hash(key) : 0;
        }

        var slots = _slots;
        var sum = 0L;
        foreach (var hash in hashes)
        {
            sum += slots[hash & (slots.Length - 1)].Controller?.LastStep ?? 0;
        }

        return sum;
    }

    /// <summary>Adds a controller, or replaces the one that its key has.</summary>
    public void Set(Controller controller, int era)
    {
        if (SlotsPerKey * Count >= _slots.Length)
        {
            Grow();
        }

        var hash = Hash(controller.Key);
        ref var slot = ref Find(controller.Key, hash);
        Count += slot.Controller is null ? 1 : 0;
        slot = new Slot(controller, hash, era);
    }

    public bool Remove(string key)
    {
        var hash = Hash(key);
        if (Find(key, hash).Controller is not { } removed)
        {
            return false;
        }

        // A search stops at a gap, so all keys from its own place to the next gap are placed again.
        Count--;
        for (var place = hash; _slots[place & (_slots.Length - 1)] is { Controller: not null } slot; place++)
        {
            _slots[place & (_slots.Length - 1)] = default;
            if (slot.Controller != removed)
            {
                Place(_slots, slot);
            }
        }

        return true;
    }

    private static void Place(Slot[] slots, Slot slot)
    {
        var place = slot.Hash;
        while (slots[place & (slots.Length - 1)].Controller is not null)
        {
            place++;
        }

        slots[place & (slots.Length - 1)] = slot;
    }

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
        var slots = new Slot[2 * _slots.Length];
        foreach (var slot in _slots.Where(slot => slot.Controller is not null))
        {
            Place(slots, slot);
        }

        _slots = slots;
    }

    /// <param name="Controller">Null in an empty slot.</param>
    /// <param name="Hash">That of its key, which spares reading the controllers of other keys.</param>
    /// <param name="Era">When it was last used, by its set's count.</param>
    internal record struct Slot(Controller? Controller, int Hash, int Era);
}
