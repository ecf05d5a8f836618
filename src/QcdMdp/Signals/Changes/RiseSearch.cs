namespace QcdMdp.Changes;

/// <summary>
/// Finds where a rise in some scores most likely began. Only a corner of the lower convex hull of their running sum can
/// be that place, and there are about log n corners. This is FOCuS, by Romano, Eckley, Fearnhead and Rigaill.
/// </summary>
internal sealed class RiseSearch
{
    private readonly List<(long Count, double Sum)> _corners = [(0, 0)];

    public void Add(double score)
    {
        var newest = (Count: _corners[^1].Count + 1, Sum: _corners[^1].Sum + score);
        while (_corners.Count > 1 && Slope(_corners[^2], _corners[^1]) >= Slope(_corners[^1], newest))
        {
            _corners.RemoveAt(_corners.Count - 1);
        }

        _corners.Add(newest);
        while (
            _corners.Count > 1
            && (
                Slope(_corners[0], _corners[1]) <= 0
                || newest.Count - _corners[0].Count > ChangeDetector.LongestLookBack
            )
        )
        {
            _corners.RemoveAt(0);
        }
    }

    /// <summary>The greatest log-likelihood ratio of a rise, and how many of the latest scores it covers.</summary>
    public (double Evidence, int Length) Likeliest(NoiseHabits habits, int shortest)
    {
        var best = (Evidence: 0.0, Length: 0);
        foreach (var corner in _corners)
        {
            var (length, sum) = ((int)(_corners[^1].Count - corner.Count), _corners[^1].Sum - corner.Sum);
            var evidence = length < shortest ? 0 : sum * sum / (2 * habits.VarianceOfSum(length));
            best = evidence > best.Evidence ? (evidence, length) : best;
        }

        return best;
    }

    private static double Slope((long Count, double Sum) from, (long Count, double Sum) to) =>
        (to.Sum - from.Sum) / (to.Count - from.Count);
}
