using System.Numerics.Tensors;

namespace QcdMdp.Tracking;

/// <summary>The latest values of a signal, oldest first, as one span.</summary>
/// <param name="capacity">How many are kept.</param>
internal sealed class SignalHistory(int capacity)
{
    /// <summary>The values are moved down once in this many steps, so that they need not wrap round.</summary>
    private const int Slack = 64;

    private readonly double[] _values = new double[capacity + Slack];
    private int _end;

    public ReadOnlySpan<double> All => Latest(capacity);

    /// <summary>As many as there are, up to a count.</summary>
    public ReadOnlySpan<double> Latest(int count) => _values.AsSpan(Math.Max(0, _end - count).._end);

    public void Add(double value)
    {
        if (_end == _values.Length)
        {
            KeepLatest(capacity);
        }

        _values[_end++] = value;
    }

    /// <summary>
    /// Cuts the latest value down to some times the greatest before it, both measured from an origin.
    /// </summary>
    public void TameLatest(double origin, double times)
    {
        ref var latest = ref _values[_end - 1];
        if (
            _end > 1
            && latest - origin > times * (_values[_end - 2] - origin)
            && TensorPrimitives.Max(All[..^1]) - origin is > 0 and var record
        )
        {
            latest = Math.Min(latest, origin + (times * record));
        }
    }

    public void KeepLatest(int count)
    {
        var kept = Latest(count);
        kept.CopyTo(_values);
        _end = kept.Length;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(All.Length);
        writer.WriteEach(All);
    }

    public void Load(BinaryReader reader)
    {
        _end = reader.ReadBelow(capacity + 1);
        reader.ReadEach(_values.AsSpan(0, _end));
    }
}
