using System.Reactive;
using System.Reactive.Concurrency;
using QcdMdp.Hosting.Transport;
using QcdMdp.Ordering;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting.Processing;

/// <summary>Takes a batch of work through the controllers, and gives each piece its outcome.</summary>
internal sealed class BatchDecider : IDisposable
{
    /// <summary>Few enough to stay in the processor's nearest cache.</summary>
    private const int ObservationsAtOnce = 128;

    private readonly Observation[] _observations = new Observation[ObservationsAtOnce];
    private readonly Decision[] _decisions = new Decision[ObservationsAtOnce];
    private readonly int[] _places = new int[ObservationsAtOnce];
    private readonly List<Outcome> _outcomes = [];
    private readonly Lock _gate = new();

    // One for each observation that got no decision, in order. A retirement that is in order has none.
    private readonly Queue<Notice> _refusals = new();

    private readonly ControllerSet _controllers;
    private readonly IObserver<Notice> _notices;
    private readonly SilenceWatch? _silence;

    /// <param name="controllers">The keys in memory.</param>
    /// <param name="onDoubt">Takes the notices that are not the reason for an outcome.</param>
    /// <param name="silentAfter">When a key counts as silent, if ever.</param>
    /// <param name="scheduler">The clock for that.</param>
    public BatchDecider(ControllerSet controllers, Action<Notice> onDoubt, TimeSpan? silentAfter, IScheduler scheduler)
    {
        _controllers = controllers;
        Action<Notice> onRefusal = _refusals.Enqueue;
        _notices = Observer.Create<Notice>(notice =>
            (notice.Kind is NoticeKind.Rejected or NoticeKind.Repeated ? onRefusal : onDoubt)(notice)
        );
        _silence = silentAfter is { } timeout ? new SilenceWatch(timeout, scheduler, _gate, _notices) : null;
    }

    /// <summary>What a key with no state starts from.</summary>
    public History? History { get; init; }

    /// <returns>The outcomes, in a list that is reused for the next batch.</returns>
    public List<Outcome> Decide(ReadOnlySpan<Work> batch)
    {
        _outcomes.Clear();
        lock (_gate)
        {
            while (!batch.IsEmpty)
            {
                var group = FirstGroupOf(batch);
                batch = batch[group.Length..];
                DecideGroup(group);
                RestartIfBack(group[^1].Observation, batch);
            }
        }

        return _outcomes;
    }

    public void Dispose() => _silence?.Dispose();

    // A group ends at a retirement.
    private static ReadOnlySpan<Work> FirstGroupOf(ReadOnlySpan<Work> batch)
    {
        var length = 1;
        while (length < Math.Min(batch.Length, ObservationsAtOnce) && !batch[length - 1].Observation.Retire)
        {
            length++;
        }

        return batch[..length];
    }

    // A key that comes back in its own batch must start as it would in the next, or batches would shape decisions.
    private void RestartIfBack(in Observation last, ReadOnlySpan<Work> rest)
    {
        if (History is null || !ObservationRules.IsRetirement(in last))
        {
            return;
        }

        foreach (ref readonly var work in rest)
        {
            if (work.Observation.Key == last.Key && History.StateOf(last.Key) is { } learned)
            {
                _controllers.RestoreKey(last.Key, learned);
                return;
            }
        }
    }

    private void DecideGroup(ReadOnlySpan<Work> group)
    {
        for (var place = 0; place < group.Length; place++)
        {
            _observations[place] = group[place].Observation;
        }

        var count = _controllers.ReceiveAll(_observations.AsSpan(0, group.Length), _decisions, _notices, _places);
        var next = 0;
        for (var place = 0; place < group.Length; place++)
        {
            ref readonly var work = ref group[place];
            var isDecided = next < count && _places[next] == place;
            _silence?.Note(in _observations[place], isDecided);
            if (isDecided)
            {
                _outcomes.Add(work.ToOutcome(_decisions[next++], notice: null));
            }
            else if (!ObservationRules.IsRetirement(in _observations[place]))
            {
                _outcomes.Add(work.ToOutcome(decision: null, _refusals.Dequeue()));
            }
        }
    }
}
