namespace QcdMdp.Changes;

/// <summary>Says what changed at each cut of a series, in the series' own units.</summary>
internal sealed class SeriesReview(CleanSeries series)
{
    private readonly Segmenter _segmenter = new(series);

    public List<SeriesStretch> Stretches()
    {
        var bounds = _segmenter.Cut();
        var kinds = new ChangeKind?[bounds.Length];
        for (var inner = 1; inner < bounds.Length - 1; inner++)
        {
            (bounds[inner], kinds[inner]) = Judge(bounds[inner - 1], bounds[inner], bounds[inner + 1]);
        }

        return [.. bounds.Zip(bounds.Skip(1), kinds).Select(part => Describe(part.First, part.Second, part.Third))];
    }

    private (int Place, ChangeKind Kind) Judge(int first, int place, int end)
    {
        var (left, right) = (_segmenter.Fit(first, place), _segmenter.Fit(place, end));
        var (leftErrors, rightErrors) = (SquaredErrors(left), SquaredErrors(right));
        var withOneSpread = _segmenter.Misfit(end - first, leftErrors + rightErrors);
        var spreadGain =
            withOneSpread - _segmenter.Misfit(left.Count, leftErrors) - _segmenter.Misfit(right.Count, rightErrors);
        var lineGain = _segmenter.Misfit(end - first, SquaredErrors(left.With(right))) - withOneSpread;
        if (spreadGain > lineGain)
        {
            return (place, ChangeKind.Spread);
        }

        // Two lines that are made to meet place a bend better than two that are free.
        var slopes = (Left: _segmenter.IsSloped(left), Right: _segmenter.IsSloped(right));
        var bend = _segmenter.BestSplit(first, end, (before, after, at) =>
            SquaredErrorsOfBend(before, after, at, slopes)
        );
        var variance = (leftErrors + rightErrors) / (end - first);
        var meets = bend.Cost - leftErrors - rightErrors <= Math.Pow(ReviewTuning.MeetingErrors, 2) * variance;
        return meets && slopes != (false, false) ? (bend.Place, ChangeKind.Slope) : (place, ChangeKind.Level);
    }

    private double SquaredErrorsOfBend(LineFit left, LineFit right, int place, (bool Left, bool Right) slopes)
    {
        var time = series.Points[place - 1].Time;
        var gap = right.At(time, slopes.Right) - left.At(time, slopes.Left);
        var doubt = left.DoubtAt(time, slopes.Left) + right.DoubtAt(time, slopes.Right);
        return left.SquaredErrors(slopes.Left) + right.SquaredErrors(slopes.Right) + (gap * gap / doubt);
    }

    private double SquaredErrors(LineFit fit) => fit.SquaredErrors(_segmenter.IsSloped(fit));

    private SeriesStretch Describe(int first, int end, ChangeKind? change)
    {
        var fit = _segmenter.Fit(first, end);
        var (from, to) = (series.Points[first].Time, series.Points[end - 1].Time);
        double LevelAt(int time) => series.Least + (series.Range * fit.At(time, _segmenter.IsSloped(fit)));
        var spread = series.Range * Math.Sqrt(SquaredErrors(fit) / fit.Count);
        return new SeriesStretch(from, to, LevelAt(from), LevelAt(to), spread, change);
    }
}
