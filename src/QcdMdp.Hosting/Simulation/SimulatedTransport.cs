using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Threading.Tasks;
using System.Runtime.CompilerServices;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;
using QcdMdp.Simulation;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Hosting.Simulation;

/// <summary>
/// The simulated source. It is its own sink too, since the plants need their decisions, and passes on those of
/// transitions. Each turn also goes to the observers of <see cref="SimulatedStep"/> among the services.
/// </summary>
internal sealed class SimulatedTransport(
    WorkerSetup setup,
    StateStoreChoice state,
    IDecisionSink output,
    IScheduler scheduler,
    IEnumerable<IObserver<SimulatedStep>> watchers
) : IObservationSource, IDecisionSink
{
    private const int KeysPerLoad = 1000;

    private readonly PlantFleet _plants = new(setup.Scenario, setup.Simulation);
    private readonly List<Outcome> _transitions = [];
    private TaskCompletionSource _roundAnswered = new();

    /// <summary>Each plant takes up where its stored controller last saw it.</summary>
    public async ValueTask<string?> OpenAsync(CancellationToken cancellationToken)
    {
        if (state.Store is not { } store)
        {
            return null;
        }

        foreach (var keys in _plants.Keys.Chunk(KeysPerLoad))
        {
            var states = await store.LoadAsync(keys, cancellationToken).ConfigureAwait(false);
            foreach (var (key, saved) in keys.Zip(states))
            {
                if (saved is null)
                {
                    continue;
                }

                var controller = setup.Plan.RestoreController(key, saved);
                _plants.Resume(key, controller.LastStep, controller.LastState);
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
        while (_plants.NextRound() is { Count: > 0 } round)
        {
            _roundAnswered = new();
            foreach (var observation in round)
            {
                // Only these plants can take the decision, so it has no place in the outbox.
                position++;
                yield return new Message(position, Body: default) { Observation = observation, Envelope = _plants };
            }

            await _roundAnswered.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
            if (setup.Simulation.Interval > TimeSpan.Zero)
            {
                await Observable
                    .Timer(setup.Simulation.Interval, scheduler)
                    .ToTask(cancellationToken)
                    .ConfigureAwait(false);
            }
        }
    }

    public ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        _transitions.Clear();
        foreach (var outcome in outcomes)
        {
            var decision = outcome.Decision
                ?? throw new InvalidOperationException($"The simulated plant was refused: {outcome.Rejection}");
            if (_plants.Apply(decision) is not { } step)
            {
                continue;
            }

            _transitions.Add(outcome);
            foreach (var watcher in watchers)
            {
                watcher.OnNext(step);
            }
        }

        return output.PublishAsync(_transitions, cancellationToken);
    }

    public ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken)
    {
        if (_plants.Waiting == 0)
        {
            _roundAnswered.TrySetResult();
        }

        return default;
    }
}
