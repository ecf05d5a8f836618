namespace QcdMdp.Logs.Reading;

/// <summary>Turns progress through one section into progress through the log.</summary>
/// <param name="sections">What one pass reads. Each weighs as much as its file is long.</param>
/// <param name="progress">The user's listener.</param>
/// <param name="from">The share of the whole work that is done when the pass starts.</param>
/// <param name="to">The share that is done when it ends.</param>
internal sealed class ReadProgress(
    IReadOnlyList<LogSection> sections,
    IProgress<double>? progress,
    double from,
    double to
)
{
    /// <summary>Finer than any progress bar shows, and it keeps the reports to a thousand.</summary>
    private const double MinStep = 0.001;

    private readonly double _totalBytes = Math.Max(1, sections.Sum(section => section.File.Length));
    private double _lastReported;

    /// <summary>Of this pass, from 0 to 1.</summary>
    public double ShareRead { get; private set; }

    /// <summary>What to tell the share of one section that has been read. </summary>
    public Action<double> ForSection(int index)
    {
        var bytesBefore = sections.Take(index).Sum(section => section.File.Length);
        var sectionBytes = sections[index].File.Length;
        return share => Report(bytesBefore + (share * sectionBytes));
    }

    private void Report(double bytesRead)
    {
        ShareRead = bytesRead / _totalBytes;
        var share = from + ((to - from) * ShareRead);
        if (share >= _lastReported + MinStep)
        {
            _lastReported = share;
            progress?.Report(share);
        }
    }
}
