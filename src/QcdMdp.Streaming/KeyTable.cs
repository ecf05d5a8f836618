using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QcdMdp.Streaming;

/// <summary>
/// Controllers by key, in one array with linear probing. Finding the key is most of the operator's cost, and a controller that holds
/// its own key spares the two arrays that a dictionary goes through.
/// </summary>
internal sealed class KeyTable
{
    // Random, so that nobody can choose keys that collide.
    private static readonly ulong Seed = (ulong)Random.Shared.NextInt64();
    private static readonly ulong Multiplier = ((ulong)Random.Shared.NextInt64() << 1) | 0x8000_0000_0000_0001;

    private Controller?[] _slots = new Controller[16];

    public int Count { get; private set; }

    /// <summary>In no particular order.</summary>
    public IEnumerable<Controller> All => _slots.OfType<Controller>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Controller? Find(string key) => _slots[Place(_slots, key)];

    /// <summary>Adds a controller, or replaces the one that the key has.</summary>
    public void Set(string key, Controller controller)
    {
        if (3L * Count >= _slots.Length)
        {
            Resize();
        }
        ref var slot = ref _slots[Place(_slots, controller.Key = key)];
        Count = Count + (slot is null ? 1 : 0);
        slot = controller;
    }

    public bool Remove(string key)
    {
        var place = Place(_slots, key);
        if (_slots[place] is null)
        {
            return false;
        }
        _slots[place] = null;
        Count--;

        // The rest of the run is placed again, since a search stops at the gap.
        while (_slots[place = (place + 1) & (_slots.Length - 1)] is { } later)
        {
            _slots[place] = null;
            _slots[Place(_slots, later.Key)] = later;
        }

        return true;
    }

    // The key's slot, or the empty one where it would go.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Place(Controller?[] slots, string key)
    {
        var place = Hash(key) & (slots.Length - 1);
        while (slots[place] is { } other && other.Key != key)
        {
            place = (place + 1) & (slots.Length - 1);
        }
        return place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Hash(string key)
    {
        var bytes = MemoryMarshal.AsBytes(key.AsSpan());
        var hash = Seed + (ulong)bytes.Length;
        if (bytes.Length < 8)
        {
            return string.GetHashCode(key);
        }
        for (var at = 0; at < bytes.Length - 8; at += 8)
        {
            hash = Fold(hash ^ MemoryMarshal.Read<ulong>(bytes[at..]));
        }
        return (int)(Fold(hash ^ MemoryMarshal.Read<ulong>(bytes[^8..])) * 0x9E37_79B9_7F4A_7C15 >> 33);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Fold(ulong value) => Math.BigMul(value, Multiplier, out var low) ^ low;

    private void Resize()
    {
        var slots = new Controller?[2 * _slots.Length];
        foreach (var controller in All)
        {
            slots[Place(slots, controller.Key)] = controller;
        }
        _slots = slots;
    }
}
