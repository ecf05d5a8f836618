using System.Runtime.InteropServices;
using QcdMdp.Streaming;

namespace QcdMdp.Cli.Replay;

/// <summary>What a replay found, in bounded memory: counts, the largest changes and, for a report, each key's latest decisions.</summary>
internal sealed class Findings(bool keepTraces)
{
    public const int MostPointsAKey = 2000;
    public const int MostPoints = 1_500_000;

    private const int MostChanges = 20_000;

    private readonly PriorityQueue<Change, double> _changes = new();
    private int _points;

    public long Decisions { get; private set; }

    public long Alarms { get; private set; }

    public Dictionary<NoticeKind, long> Notices { get; } = [];

    public Dictionary<string, Queue<Point>> Traces { get; } = [];

    /// <summary>True if some decisions have been dropped from <see cref="Traces"/>.</summary>
    public bool Trimmed { get; private set; }

    /// <summary>The largest first.</summary>
    public IEnumerable<Change> Changes =>
        _changes
            .UnorderedItems.Select(entry => entry.Element)
            .OrderByDescending(change => change.Size)
            .ThenBy(change => change.Alarm.Key, StringComparer.Ordinal)
            .ThenBy(change => change.Alarm.Step);

    public long Count(NoticeKind kind) => ++CollectionsMarshal.GetValueRefOrAddDefault(Notices, kind, out _);

    public void Add(in Observation observation, in Decision decision)
    {
        Decisions++;
        if (decision.Alarm)
        {
            var change = new Change(decision, observation.Time);
            _changes.Enqueue(change, change.Size);
            if (++Alarms > MostChanges)
            {
                _changes.Dequeue();
            }
        }

        if (keepTraces)
        {
            Keep(in observation, in decision);
        }
    }

    // Once the report is full, a key's new decisions take the place of its oldest.
    private void Keep(in Observation o, in Decision decision)
    {
        var trace = CollectionsMarshal.GetValueRefOrAddDefault(Traces, decision.Key, out _) ??= new();
        var full = trace.Count == MostPointsAKey || _points == MostPoints;
        Trimmed = Trimmed || full;
        _points = _points + (full ? 0 : 1);
        if (!full || trace.TryDequeue(out _))
        {
            trace.Enqueue(
                new Point(
                    decision,
                    o.Demand ?? (o.State + o.Action - o.NextState is >= 0 and var sold ? sold : null),
                    o.Time
                )
            );
        }
    }

    internal readonly record struct Point(Decision Decision, int? Demand, DateTimeOffset? Time);

    internal sealed record Change(Decision Alarm, DateTimeOffset? Time)
    {
        /// <summary>The shift in Poisson standard deviations. Between named regimes there is no size, and the latest comes first.</summary>
        public double Size =>
            Alarm is { LevelBefore: { } before, LevelAfter: { } after }
                ? 2 * Math.Abs(Math.Sqrt(after) - Math.Sqrt(before))
                : Alarm.Step;

        public string What =>
            Alarm.LevelAfter is null
                ? $"to {Alarm.Regime}"
                : Invariant($"{Alarm.LevelBefore:#,0.#} → {Alarm.LevelAfter:#,0.#}");
    }
}
