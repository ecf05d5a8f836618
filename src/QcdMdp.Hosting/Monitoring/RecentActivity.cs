using QcdMdp.Hosting.Transport;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>
/// What the status page shows, in bounded memory: the last alarms, and the last decisions of some keys. A key is followed if it is
/// among the first, has raised an alarm or has been asked for, and makes way for newer ones.
/// </summary>
internal sealed class RecentActivity
{
    private const int MostAlarms = 50;
    private const int MostKeys = 200;
    private const int MostDecisions = 300;

    private readonly Lock _gate = new();
    private readonly Queue<Decision> _alarms = new();
    private readonly Dictionary<string, Queue<Decision>> _history = [];
    private readonly List<string> _order = [];

    public void Add(List<Outcome> outcomes)
    {
        lock (_gate)
        {
            foreach (var outcome in outcomes)
            {
                if (outcome.Decision is not { } decision)
                {
                    continue;
                }
                if (decision.Alarm)
                {
                    Push(_alarms, decision, MostAlarms);
                }
                if (
                    (
                        _history.GetValueOrDefault(decision.Key)
                        ?? (decision.Alarm || _order.Count < MostKeys ? Follow(decision.Key) : null)
                    ) is
                    { } history
                )
                {
                    Push(history, decision, MostDecisions);
                }
            }
        }
    }

    /// <summary>The alarms, latest first, and the decisions of one key. With no key named, it is the first one seen.</summary>
    public (Decision[] Alarms, string? Key, Decision[] History) Read(string? key)
    {
        lock (_gate)
        {
            key ??= _order.FirstOrDefault(known => _history[known].Count > 0);
            return ([.. _alarms.Reverse()], key, key is null ? [] : [.. Follow(key)]);
        }
    }

    private static void Push(Queue<Decision> queue, Decision decision, int most)
    {
        if (queue.Count == most)
        {
            queue.Dequeue();
        }
        queue.Enqueue(decision);
    }

    private Queue<Decision> Follow(string key)
    {
        if (!_history.TryAdd(key, new()))
        {
            _order.Remove(key);
        }
        else if (_order.Count == MostKeys)
        {
            _history.Remove(_order[0]);
            _order.RemoveAt(0);
        }

        _order.Add(key);
        return _history[key];
    }
}
