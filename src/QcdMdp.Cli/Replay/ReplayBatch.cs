using System.Reactive;
using QcdMdp.Streaming;

namespace QcdMdp.Cli.Replay;

/// <summary>Observations that have been read and not yet decided, each with its row.</summary>
/// <param name="controllers">The keys.</param>
/// <param name="onDecision">Takes each decision, with its observation.</param>
/// <param name="onNotice">Takes each notice. Its row is known if its observation got no decision.</param>
internal sealed class ReplayBatch(
    ControllerSet controllers,
    Action<Observation, Decision> onDecision,
    Action<Notice, (string File, long Line)> onNotice
)
{
    /// <summary>Few enough to stay in the processor's nearest cache.</summary>
    private const int Most = 128;

    private readonly Observation[] _observations = new Observation[Most];
    private readonly (string File, long Line)[] _rows = new (string, long)[Most];
    private readonly Decision[] _decisions = new Decision[Most];
    private readonly int[] _places = new int[Most];
    private readonly Queue<Notice> _refusals = new();
    private int _count;

    private IObserver<Notice> Notices => field ??= Observer.Create<Notice>(Sort);

    public void Add(in Observation observation, (string File, long Line) row)
    {
        (_observations[_count], _rows[_count]) = (observation, row);
        if (++_count == Most)
        {
            Decide();
        }
    }

    /// <summary>Reports decisions and refusals in the order of their rows.</summary>
    public void Decide()
    {
        var observations = _observations.AsSpan(0, _count);
        _count = 0;
        var decided = controllers.ReceiveAll(observations, _decisions, Notices, _places);
        var next = 0;
        for (var place = 0; place < observations.Length; place++)
        {
            if (next < decided && _places[next] == place)
            {
                onDecision(observations[place], _decisions[next++]);
            }
            else if (!ObservationRules.IsRetirement(in observations[place]))
            {
                onNotice(_refusals.Dequeue(), _rows[place]);
            }
        }
    }

    private void Sort(Notice notice)
    {
        if (notice.Kind is NoticeKind.Rejected or NoticeKind.Repeated)
        {
            _refusals.Enqueue(notice);
        }
        else
        {
            onNotice(notice, default);
        }
    }
}
