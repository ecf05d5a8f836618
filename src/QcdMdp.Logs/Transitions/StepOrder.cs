namespace QcdMdp.Logs.Transitions;

/// <summary>An observation and where it was written.</summary>
internal readonly record struct Placed(Observation Observation, int Part, long Line);

/// <summary>Tells whether each key's steps are in order, and puts them so when they are not.</summary>
internal static class StepOrder
{
    /// <summary>A step that was seen before is a repeat, which is in order. One that fills an earlier gap is not.</summary>
    public static bool Holds(Cursor cursor, KeyRuns runs, string file)
    {
        while (cursor.NextSurprise(runs, out var observation))
        {
            var run = runs.Of(observation.Key, file, cursor.Line);
            var step = observation.Step;
            var transition = observation.Action.HasValue;
            if (observation.Reset || run.Last < 0 || step > run.Last + (transition ? 1 : 0))
            {
                run.Unbroken = transition ? step : step + 1;
                run.Last = step;
            }
            else if (step < run.Unbroken - (transition ? 0 : 1))
            {
                return false;
            }
            else
            {
                run.Last = Math.Max(run.Last, step);
            }
        }

        return true;
    }

    /// <summary>Sorts each key's rows, between its resets, among the places that they hold. So keys stay interleaved as they were.</summary>
    public static void Sort(List<Placed> rows)
    {
        var open = new Dictionary<string, List<int>>();
        for (var i = 0; i < rows.Count; i++)
        {
            var observation = rows[i].Observation;
            if (!open.TryGetValue(observation.Key, out var places))
            {
                open[observation.Key] = places = [];
            }
            if (observation.Reset)
            {
                Settle(places);
            }
            else
            {
                places.Add(i);
            }
        }

        foreach (var places in open.Values)
        {
            Settle(places);
        }

        // A request carries the number of the transition before it.
        void Settle(List<int> places)
        {
            var sorted = places
                .Select(place => rows[place])
                .OrderBy(row => (2 * row.Observation.Step) + (row.Observation.Action is null ? 1 : 0))
                .ToList();
            foreach (var (place, row) in places.Zip(sorted))
            {
                rows[place] = row;
            }
            places.Clear();
        }
    }
}
