using System.Runtime.InteropServices;
using QcdMdp.Streaming;

namespace QcdMdp.Cli.Replay;

/// <summary>
/// What a replay found, in bounded memory: counts, the largest changes and, for a report, each key's latest decisions.
/// </summary>
/// <param name="pointsPerKey">How many of a key's decisions to keep.</param>
/// <param name="pointsInAll">How many of all keys'.</param>
internal sealed class Findings(int pointsPerKey, int pointsInAll)
{
    /// <summary>This keeps a report small enough for a browser to open.</summary>
    private const int MostChanges = 20_000;

    private readonly PriorityQueue<Change, double> _smallestChangeFirst = new();
    private int _points;

    public long Decisions { get; private set; }

    public long Alarms { get; private set; }

    public Dictionary<NoticeKind, long> Notices { get; } = [];

    public Dictionary<string, Queue<Point>> Traces { get; } = [];

    /// <summary>True if some decisions have been dropped from <see cref="Traces"/>.</summary>
    public bool Trimmed { get; private set; }

    /// <summary>The largest first.</summary>
    public IEnumerable<Change> Changes =>
        _smallestChangeFirst
            .UnorderedItems.Select(entry => entry.Element)
            .OrderByDescending(change => change.Size)
            .ThenBy(change => change.Alarm.Key, StringComparer.Ordinal)
            .ThenBy(change => change.Alarm.Step);

    public void Add(NoticeKind kind) => Notices[kind] = Notices.GetValueOrDefault(kind) + 1;

    public void Add(in Observation observation, in Decision decision)
    {
        Decisions++;
        if (decision.Alarm)
        {
            KeepChange(new Change(decision, observation.Time));
        }

        if (pointsInAll > 0)
        {
            KeepPoint(new Point(decision, DemandOf(in observation), observation.Time, RanOut(in observation)));
        }
    }

    // A log of sales alone is served from a simulated shelf, whose own stock-outs are not the log's.
    private static bool RanOut(in Observation observation) =>
        !observation.InStock || observation is { NextState: 0, Demand: null, Waste: null or 0, Closed: false };

    private static int? DemandOf(in Observation observation)
    {
        var sold = observation.State + observation.Action - observation.NextState - (observation.Waste ?? 0);
        return observation.Demand ?? (sold >= 0 ? sold : null);
    }

    private void KeepChange(Change change)
    {
        Alarms++;
        _smallestChangeFirst.Enqueue(change, change.Size);
        if (Alarms > MostChanges)
        {
            _smallestChangeFirst.Dequeue();
        }
    }

    private void KeepPoint(Point point)
    {
        ref var trace = ref CollectionsMarshal.GetValueRefOrAddDefault(Traces, point.Decision.Key, out _);
        trace ??= new();
        if (trace.Count < pointsPerKey && _points < pointsInAll)
        {
            _points++;
            trace.Enqueue(point);
            return;
        }

        // Once the report is full, a key's new decisions take the place of its oldest.
        Trimmed = true;
        if (trace.TryDequeue(out _))
        {
            trace.Enqueue(point);
        }
    }

    internal readonly record struct Point(Decision Decision, int? Demand, DateTimeOffset? Time, bool RanOut);
}
