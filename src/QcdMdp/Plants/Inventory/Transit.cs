namespace QcdMdp.Inventory;

/// <summary>
/// A simulated supplier whose lead times are drawn by chance. Every policy meets the same draw in a period.
/// </summary>
/// <param name="chances">That an order comes after 0, 1, 2, … periods.</param>
/// <param name="stream">Its stream of <see cref="SeededRandom"/>.</param>
internal sealed class Transit(IReadOnlyList<double> chances, ulong stream)
{
    // Rings by the period: the units that arrive in it, and the lost ones that the shop then stops waiting for.
    private readonly int[] _arriving = new int[chances.Count];
    private readonly int[] _givenUp = new int[chances.Count];
    private long _period;

    /// <summary>Places an order and runs a period.</summary>
    public (int Received, int GivenUp) Pass(int order)
    {
        var (draw, leadTime) = (SeededRandom.Uniform(stream, _period), 0);
        for (; leadTime < chances.Count && draw > chances[leadTime]; leadTime++)
        {
            draw -= chances[leadTime];
        }

        var ring = leadTime < chances.Count ? _arriving : _givenUp;
        ring[(_period + Math.Min(leadTime, chances.Count - 1)) % chances.Count] += order;
        var now = _period++ % chances.Count;
        var outcome = (_arriving[now], _givenUp[now]);
        (_arriving[now], _givenUp[now]) = (0, 0);
        return outcome;
    }
}
