namespace QcdMdp.Logs.Transitions;

/// <summary>
/// Tells whether each key's steps are in order, and puts them so when they are not. A request carries the number of
/// the transition before it, and so belongs after that transition.
/// </summary>
internal static class StepOrder
{
    /// <summary>A step seen before is a repeat, which is in order. One that fills an earlier gap is not.</summary>
    public static bool IsInOrder(ObservationCursor cursor, KeyTracker keys, string file)
    {
        while (cursor.TryReadSkippingNextSteps(keys, out var observation))
        {
            var progress = keys.GetOrAdd(observation.Key, file, cursor.Line);

            // The transition that the row is, or that it asks an action for.
            var transition = observation.Action is null ? observation.Step + 1 : observation.Step;
            var leavesGap = transition > progress.LastStep + 1;
            if (observation.Reset || !progress.HasStarted || leavesGap)
            {
                progress.UnbrokenFrom = transition;
                progress.LastStep = observation.Step;
            }
            else if (transition < progress.UnbrokenFrom)
            {
                return false;
            }
            else
            {
                progress.LastStep = Math.Max(progress.LastStep, observation.Step);
            }
        }

        return true;
    }

    /// <summary>Sorts each key's rows, between its resets, among their own places, so keys stay interleaved.</summary>
    public static void Sort(List<LocatedObservation> rows)
    {
        var placesSinceReset = new Dictionary<string, List<int>>();
        for (var i = 0; i < rows.Count; i++)
        {
            var observation = rows[i].Observation;
            if (!placesSinceReset.TryGetValue(observation.Key, out var places))
            {
                places = [];
                placesSinceReset[observation.Key] = places;
            }

            if (observation.Reset)
            {
                SortAmong(places, rows);
                places.Clear();
            }
            else
            {
                places.Add(i);
            }
        }

        foreach (var places in placesSinceReset.Values)
        {
            SortAmong(places, rows);
        }
    }

    private static void SortAmong(List<int> places, List<LocatedObservation> rows)
    {
        var sorted = places.Select(place => rows[place]).OrderBy(row => Rank(row.Observation)).ToList();
        foreach (var (place, row) in places.Zip(sorted))
        {
            rows[place] = row;
        }
    }

    // Each step has two ranks: one for its transition, and the next for a request. One number sorts faster than two.
    private static long Rank(in Observation observation) =>
        (2 * observation.Step) + (observation.Action is null ? 1 : 0);
}
