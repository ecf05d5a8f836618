namespace QcdMdp.Logs.Reading;

/// <summary>Turns progress through one part into progress through a pass over all, reported at most a thousand times.</summary>
internal sealed class Meter(IReadOnlyList<Part> parts, IProgress<double>? progress, double from, double to)
{
    private readonly double _total = Math.Max(1, parts.Sum(part => part.Source.Length));
    private double _reported;

    public Action<double>? For(int index)
    {
        if (progress is null)
        {
            return null;
        }
        var before = parts.Take(index).Sum(part => part.Source.Length);
        return share =>
        {
            var now = from + ((to - from) * (before + (share * parts[index].Source.Length)) / _total);
            if (now >= _reported + 0.001)
            {
                progress.Report(_reported = now);
            }
        };
    }
}
