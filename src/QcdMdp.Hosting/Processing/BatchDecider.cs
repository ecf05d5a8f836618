using System.Reactive;
using System.Reactive.Concurrency;
using QcdMdp.Hosting.Transport;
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

    /// <returns>The outcomes, in a list that is reused for the next batch.</returns>
    public List<Outcome> Decide(ReadOnlySpan<Work> batch)
    {
        _outcomes.Clear();
        lock (_gate)
        {
            for (var first = 0; first < batch.Length; first += ObservationsAtOnce)
            {
                DecideGroup(batch.Slice(first, Math.Min(ObservationsAtOnce, batch.Length - first)));
            }
        }

        return _outcomes;
    }

    public void Dispose() => _silence?.Dispose();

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
