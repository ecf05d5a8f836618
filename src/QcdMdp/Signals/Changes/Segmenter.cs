using static QcdMdp.Changes.ReviewTuning;

namespace QcdMdp.Changes;

/// <summary>
/// Cuts a series into flat or sloped stretches, each with a spread of its own, at the least cost of misfit and changes.
/// A cutting is a list of bounds, from 0 to the number of points.
/// </summary>
internal sealed class Segmenter(CleanSeries series)
{
    private readonly (int Time, double Value)[] _points = series.Points;
    private readonly double _changeCost = Math.Max(
        CostPerLogLength * Math.Log(series.Points.Length + 1),
        CostPerValue * series.Points.Length
    );

    public int[] Cut()
    {
        int[] candidates = [.. Splits().Union(EvenBounds()).Order()];
        var cuttings = CostMultiples
            .ToArray()
            .Select(multiple => Cheapest(Refined(Cheapest(candidates, multiple)), multiple));
        return cuttings.MinBy(CostUnderItsNoise)!;
    }

    public LineFit Fit(int first, int end) => LineFit.Of(_points.AsSpan(first..end));

    public bool IsSloped(LineFit fit) => Cost(fit, isSloped: true) < Cost(fit, isSloped: false);

    public double Cost(LineFit fit) => Math.Min(Cost(fit, isSloped: true), Cost(fit, isSloped: false));

    /// <summary>The misfit of so many values with such a sum of squared errors.</summary>
    public double Misfit(int count, double squaredErrors)
    {
        var variance =
            ((squaredErrors + (AssumedValues * series.Variance)) / (count + AssumedValues)) + series.LeastVariance;
        return (count + AssumedValues) * Math.Log(variance / (series.Variance + series.LeastVariance));
    }

    /// <summary>The place at which two stretches cost least, by some cost of the pair and the place.</summary>
    public (int Place, double Cost) BestSplit(int first, int end, Func<LineFit, LineFit, int, double> costOf)
    {
        var rights = new LineFit[end - first + 1];
        for (var place = end - 1; place >= first; place--)
        {
            rights[place - first] = rights[place - first + 1].With(LineFit.Of(_points[place]));
        }

        var best = (Place: first, Cost: double.PositiveInfinity);
        var left = default(LineFit);
        for (var place = first + 1; place <= end - ShortestStretch; place++)
        {
            left = left.With(LineFit.Of(_points[place - 1]));
            var cost =
                left.Count < ShortestStretch ? double.PositiveInfinity : costOf(left, rights[place - first], place);
            best = cost < best.Cost ? (place, cost) : best;
        }

        return best;
    }

    private (int Place, double Cost) BestSplit(int first, int end) =>
        BestSplit(first, end, (left, right, _) => Cost(left) + Cost(right));

    private double Cost(LineFit fit, bool isSloped) =>
        Misfit(fit.Count, fit.SquaredErrors(isSloped)) + (isSloped ? SlopeShare * _changeCost : 0);

    private IEnumerable<int> EvenBounds() =>
        Enumerable.Range(0, Candidates + 1).Select(step => (int)((long)step * _points.Length / Candidates));

    // Binary segmentation, best first. It goes on where a split gains little, since the next may gain much.
    private IEnumerable<int> Splits()
    {
        var waiting = new PriorityQueue<(int First, int Place, int End), double>();
        Offer(0, _points.Length);
        for (var count = 0; count < Candidates && waiting.TryDequeue(out var split, out _); count++)
        {
            yield return split.Place;
            Offer(split.First, split.Place);
            Offer(split.Place, split.End);
        }

        void Offer(int first, int end)
        {
            if (end - first >= 2 * ShortestStretch)
            {
                var (place, cost) = BestSplit(first, end);
                waiting.Enqueue((first, place, end), cost - Cost(Fit(first, end)));
            }
        }
    }

    // Optimal partitioning, over some of the bounds.
    private int[] Cheapest(int[] bounds, double multiple)
    {
        LineFit[] blocks = [.. bounds.Zip(bounds.Skip(1), Fit)];
        var best = new (double Cost, int From)[bounds.Length];
        for (var end = 1; end < bounds.Length; end++)
        {
            best[end].Cost = double.PositiveInfinity;
            var fit = default(LineFit);
            for (var from = end - 1; from >= 0; from--)
            {
                fit = fit.With(blocks[from]);
                var cost = best[from].Cost + Cost(fit) + (multiple * _changeCost);
                best[end] = fit.Count >= ShortestStretch && cost < best[end].Cost ? (cost, from) : best[end];
            }
        }

        var kept = new Stack<int>();
        for (var end = bounds.Length - 1; end > 0; end = best[end].From)
        {
            kept.Push(bounds[end]);
        }

        return [0, .. kept];
    }

    private int[] Refined(int[] bounds)
    {
        for (var inner = 1; inner < bounds.Length - 1; inner++)
        {
            bounds[inner] = BestSplit(bounds[inner - 1], bounds[inner + 1]).Place;
        }

        return bounds;
    }

    // The cost of a cutting for noise as it then seems: not always normal, and not always independent.
    private double CostUnderItsNoise(int[] bounds)
    {
        var errors = new double[_points.Length];
        var cost = 0.0;
        foreach (var (first, end) in bounds.Zip(bounds.Skip(1)))
        {
            var fit = Fit(first, end);
            var isSloped = IsSloped(fit);
            var deviation = Math.Sqrt((fit.SquaredErrors(isSloped) / fit.Count) + series.LeastVariance);
            for (var place = first; place < end; place++)
            {
                errors[place] = (_points[place].Value - fit.At(_points[place].Time, isSloped)) / deviation;
            }

            cost += Cost(fit);
        }

        return cost
            + ((bounds.Length - 2) * _changeCost * Residuals.Unsteadiness(errors))
            + (errors.Length * Math.Log(Residuals.UnforeseenShare(errors)));
    }
}
