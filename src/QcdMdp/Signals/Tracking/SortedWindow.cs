using System.Runtime.InteropServices;

namespace QcdMdp.Tracking;

/// <summary>The latest numbers of a stream, in order of size.</summary>
/// <param name="capacity">How many are kept.</param>
internal sealed class SortedWindow(int capacity)
{
    private readonly SignalHistory _inOrder = new(capacity);
    private readonly List<double> _sorted = new(capacity);

    public ReadOnlySpan<double> Sorted => CollectionsMarshal.AsSpan(_sorted);

    public void Add(double number)
    {
        if (_sorted.Count == capacity)
        {
            _sorted.RemoveAt(CountBelow(_inOrder.All[0]));
        }

        _sorted.Insert(CountBelow(number), number);
        _inOrder.Add(number);
    }

    public int CountBelow(double number)
    {
        var (least, most) = (0, _sorted.Count);
        while (least < most)
        {
            var middle = (least + most) / 2;
            (least, most) = _sorted[middle] < number ? (middle + 1, most) : (least, middle);
        }

        return least;
    }

    /// <summary>Forgets all but the latest few.</summary>
    public void KeepLatest(int count)
    {
        _inOrder.KeepLatest(count);
        Sort();
    }

    public void Save(BinaryWriter writer) => _inOrder.Save(writer);

    public void Load(BinaryReader reader)
    {
        _inOrder.Load(reader);
        Sort();
    }

    private void Sort()
    {
        _sorted.Clear();
        _sorted.AddRange(_inOrder.All);
        _sorted.Sort();
    }
}
