using System.Reactive.Concurrency;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>
/// What the status page shows, in bounded memory: the last alarms, and the last decisions of some keys. A key is
/// followed if it is among the first, has raised an alarm or has been asked for, and makes way for newer ones.
/// </summary>
internal sealed class RecentActivity(IScheduler clock)
{
    private const int MostAlarms = 50;
    private const int MostKeys = 200;
    private const int MostDecisionsAKey = 300;

    private readonly Lock _gate = new();
    private readonly Queue<(Decision Alarm, DateTimeOffset Time)> _alarms = new();

    // The key that has gone longest without being asked for comes first.
    private readonly OrderedDictionary<string, Queue<Decision>> _followed = [];

    /// <summary>Nothing is recorded until there is a page to show it.</summary>
    public bool IsRecording { get; set; }

    /// <summary>When a decision was last published.</summary>
    public DateTimeOffset? LastDecided { get; private set; }

    public void Add(List<Outcome> outcomes)
    {
        if (!IsRecording)
        {
            return;
        }

        var now = clock.Now;
        lock (_gate)
        {
            foreach (var outcome in outcomes)
            {
                if (outcome.Decision is { } decision)
                {
                    Add(decision, now);
                }
            }
        }
    }

    /// <summary>
    /// The alarms, latest first, and the decisions of one key. With no key named, it is the first one seen.
    /// </summary>
    public ((Decision Alarm, DateTimeOffset Time)[] Alarms, string? Key, Decision[] History) Read(string? key)
    {
        lock (_gate)
        {
            key ??= _followed.FirstOrDefault(followed => followed.Value.Count > 0).Key;
            Decision[] history = key is null ? [] : [.. Follow(key)];
            return ([.. _alarms.Reverse()], key, history);
        }
    }

    private static void Append<T>(Queue<T> queue, T entry, int most)
    {
        if (queue.Count == most)
        {
            queue.Dequeue();
        }

        queue.Enqueue(entry);
    }

    private void Add(Decision decision, DateTimeOffset now)
    {
        LastDecided = now;
        if (decision.Alarm)
        {
            Append(_alarms, (decision, now), MostAlarms);
        }

        var history = _followed.GetValueOrDefault(decision.Key);
        if (history is null && (decision.Alarm || _followed.Count < MostKeys))
        {
            history = Follow(decision.Key);
        }

        if (history is not null)
        {
            Append(history, decision, MostDecisionsAKey);
        }
    }

    private Queue<Decision> Follow(string key)
    {
        _followed.Remove(key, out var history);
        if (_followed.Count == MostKeys)
        {
            _followed.RemoveAt(0);
        }

        history ??= new();
        _followed.Add(key, history);
        return history;
    }
}
