using QcdMdp.Inventory;
using static QcdMdp.Fitting.FitTuning.Groups;

namespace QcdMdp.Fitting;

/// <summary>
/// Sorts items into groups by the shape of their seasons. A group is split in two only if a split made from half of the
/// periods also holds in the other half. An item whose year is like no other's is a group by itself.
/// </summary>
internal static class Grouping
{
    private static readonly int[] TrialHalf = [0];
    private static readonly int[] TestHalf = [1];
    private static readonly int[] BothHalves = [0, 1];

    /// <summary>The items furthest from their group that are each tried as the seed of a new one.</summary>
    private const int Seeds = 3;

    /// <summary>The most groups of several items: a limit, to keep a scenario readable.</summary>
    private const int Most = 8;

    /// <summary>Rounds of moving each item to the nearer shape. It settles in fewer.</summary>
    private const int Rounds = 8;

    /// <summary>
    /// The most items with a season of their own: a limit on the time of a fit and the size of its file.
    /// </summary>
    private const int MostLoners = 200;

    /// <returns>The groups, the largest first.</returns>
    public static List<List<ItemSales>> Split(IReadOnlyList<ItemSales> items, double[] factors, Timeline timeline)
    {
        ItemShape.Place[][] places = [.. factors.Select((_, period) => PlacesOf(period, factors.Length - 1, timeline))];
        var settled = new List<List<ItemShape>>();
        var open = new Queue<List<ItemShape>>([
            [.. items.Select(item => new ItemShape(item, factors, places))],
        ]);
        while (open.TryDequeue(out var group))
        {
            var hasRoom = settled.Count + open.Count + 2 <= Most;
            if (hasRoom && TrySplit(group) is [var first, var second])
            {
                open.Enqueue(first);
                open.Enqueue(second);
            }
            else
            {
                settled.Add(group);
            }
        }

        var loners = settled.Where(group => group.Count > 1).SelectMany(Loners).OrderByDescending(loner => loner.Gain);
        foreach (var (shape, _) in loners.Take(MostLoners).ToList())
        {
            settled.ForEach(group => group.Remove(shape));
            settled.Add([shape]);
        }

        return
        [
            .. settled
                .Where(group => group.Count > 0)
                .OrderByDescending(group => group.Count)
                .Select(group => group.ConvertAll(shape => shape.Item)),
        ];
    }

    private static ItemShape.Place[] PlacesOf(int period, int lastPeriod, Timeline timeline)
    {
        var periodsAgo = timeline.Distance(period, lastPeriod);
        var yearHalf = periodsAgo / timeline.PeriodsPerYear % 2;
        var weekHalf = periodsAgo / SeasonGroup.DaysInWeek % 2;
        if (timeline.Period is null)
        {
            return [new(weekHalf, period % SeasonGroup.DaysInWeek)];
        }

        var date = timeline.DateOf(period);
        var month = new ItemShape.Place(yearHalf, SeasonGroup.DaysInWeek + date.Month - 1);
        var weekday = new ItemShape.Place(weekHalf, date.DayNumber % SeasonGroup.DaysInWeek);
        return timeline.Period == PeriodLength.Day ? [month, weekday] : [month];
    }

    // The items whose own year departs from their group's in one half, and does much the same in the other.
    private static IEnumerable<(ItemShape Shape, double Gain)> Loners(List<ItemShape> group)
    {
        var trialCentre = ItemShape.MeanOf(group, TrialHalf);
        var testCentre = ItemShape.MeanOf(group, TestHalf);
        foreach (var shape in group)
        {
            // Its weekdays are left as the group's, since its forecaster learns those.
            var own = ItemShape.MeanOf([shape], TrialHalf);
            double[] predicted =
            [
                .. testCentre.Select(
                    (centre, bin) => bin < SeasonGroup.DaysInWeek ? centre : centre + own[bin] - trialCentre[bin]
                ),
            ];
            var distance = shape.DistanceFrom(testCentre, TestHalf);
            var gain = distance - shape.DistanceFrom(predicted, TestHalf);
            if (gain > Math.Max(LeastGain, distance / 2))
            {
                yield return (shape, gain);
            }
        }
    }

    // Empty if no split holds.
    private static List<ItemShape>[] TrySplit(List<ItemShape> group)
    {
        var centre = ItemShape.MeanOf(group, TrialHalf);
        var testCentre = ItemShape.MeanOf(group, TestHalf);
        var testDistance = group.Sum(shape => shape.DistanceFrom(testCentre, TestHalf));
        var bestGain = Math.Max(LeastGain, LeastShareGained * testDistance);
        List<ItemShape>[] best = [];
        foreach (var seed in group.OrderByDescending(shape => shape.DistanceFrom(centre, TrialHalf)).Take(Seeds))
        {
            var parts = TwoMeans(group, [group, [seed]], TrialHalf);
            var gain = testDistance - parts.Sum(part => DistanceIfShapeRepeats(part, centre, testCentre));
            if (parts.Length == 2 && gain > bestGain)
            {
                bestGain = gain;
                best = parts;
            }
        }

        return best.Length == 0 ? [] : TwoMeans(group, best, BothHalves);
    }

    // The test half, about its own centre plus how the part differed from the centre in the trial half.
    private static double DistanceIfShapeRepeats(List<ItemShape> part, double[] trialCentre, double[] testCentre)
    {
        var trialMean = ItemShape.MeanOf(part, TrialHalf);
        double[] predicted = [.. testCentre.Select((centre, bin) => centre + trialMean[bin] - trialCentre[bin])];
        return part.Sum(shape => shape.DistanceFrom(predicted, TestHalf));
    }

    // Moves each item to the nearer of two means, again and again. One part is left if the other empties.
    private static List<ItemShape>[] TwoMeans(List<ItemShape> group, List<ItemShape>[] parts, int[] halves)
    {
        for (var round = 0; round < Rounds && parts.Length == 2; round++)
        {
            var first = ItemShape.MeanOf(parts[0], halves);
            var second = ItemShape.MeanOf(parts[1], halves);
            var byNearer = group.GroupBy(shape =>
                shape.DistanceFrom(second, halves) < shape.DistanceFrom(first, halves)
            );
            parts = [.. byNearer.OrderBy(part => part.Key).Select(part => part.ToList())];
        }

        return parts;
    }
}
