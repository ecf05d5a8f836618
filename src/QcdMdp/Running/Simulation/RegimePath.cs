namespace QcdMdp.Simulation;

/// <summary>The regimes that one simulated plant passes through, read in order of time.</summary>
internal sealed class RegimePath
{
    private readonly IEnumerator<(long Step, int Regime)> _changes;
    private bool _hasChangeLeft;
    private int _regime;

    /// <param name="changes">The first step of each new regime, in order. They may go on for ever.</param>
    public RegimePath(IEnumerable<(long Step, int Regime)> changes)
    {
        _changes = changes.GetEnumerator();
        _hasChangeLeft = _changes.MoveNext();
        FirstChange = _hasChangeLeft ? _changes.Current.Step : RegimeSampler.Never;
    }

    /// <summary>The first step that is not in the first regime.</summary>
    public long FirstChange { get; }

    /// <summary>The regime of a step, which is no earlier than the last one asked for.</summary>
    public int At(long step)
    {
        while (_hasChangeLeft && _changes.Current.Step <= step)
        {
            _regime = _changes.Current.Regime;
            _hasChangeLeft = _changes.MoveNext();
        }

        return _regime;
    }
}
