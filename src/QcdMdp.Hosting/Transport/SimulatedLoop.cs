using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Reactive.Threading.Tasks;
using System.Runtime.CompilerServices;
using QcdMdp.Hosting.Settings;
using QcdMdp.Hosting.State;
using QcdMdp.Simulation;
using QcdMdp.Streaming;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Hosting.Transport;

/// <summary>The simulated source. It is its own sink too, since the plants need their decisions, and passes those of transitions on.</summary>
internal sealed class SimulatedLoop(
    WorkerSetup setup,
    IDecisionSink output,
    IScheduler scheduler,
    IStateStore? store = null
) : IObservationSource, IDecisionSink, IDisposable
{
    private readonly PlantFleet _plants = new(setup.Scenario, setup.Simulation);
    private readonly Subject<SimulatedStep> _steps = new();
    private readonly List<Outcome> _transitions = [];
    private TaskCompletionSource _answered = new();

    public IObservable<SimulatedStep> Steps => _steps;

    /// <summary>The time between rounds where the settings give none.</summary>
    public TimeSpan DefaultInterval { get; set; }

    public async ValueTask<string?> OpenAsync(CancellationToken cancellationToken)
    {
        // Each plant takes up where its stored controller last saw it.
        foreach (var keys in store is null ? [] : _plants.Keys.Chunk(1000))
        {
            foreach (var (key, saved) in keys.Zip(await store!.LoadAsync(keys).ConfigureAwait(false)))
            {
                if (saved is not null && KeyCodec.Decode(setup.Plan, key, saved) is var controller)
                {
                    _plants.Resume(key, controller.LastStep, controller.LastState);
                }
            }
        }

        return null;
    }

    public async IAsyncEnumerable<Message> ReadAsync(
        long after,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var position = 0L;
        var interval = setup.Settings.Interval ?? DefaultInterval;
        while (_plants.NextRound() is { Count: > 0 } round)
        {
            var answered = _answered = new();
            foreach (var observation in round)
            {
                yield return new Message(++position, default) { Parsed = observation };
            }
            await answered.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
            if (interval > TimeSpan.Zero)
            {
                await Observable.Timer(interval, scheduler).ToTask(cancellationToken).ConfigureAwait(false);
            }
        }
    }

    public async ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        _transitions.Clear();
        foreach (var outcome in outcomes)
        {
            if (
                _plants.Apply(
                    outcome.Decision
                        ?? throw new InvalidOperationException($"The simulated plant was refused: {outcome.Rejection}")
                )
                is not { } step
            )
            {
                continue;
            }
            _transitions.Add(outcome);
            _steps.OnNext(step);
        }

        await output.PublishAsync(_transitions, cancellationToken).ConfigureAwait(false);
    }

    public ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken)
    {
        if (_plants.Waiting == 0)
        {
            _answered.TrySetResult();
        }
        return default;
    }

    public void Dispose() => _steps.Dispose();
}
