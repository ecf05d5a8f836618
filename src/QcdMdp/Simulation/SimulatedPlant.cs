using MathNet.Numerics.Distributions;
using QcdMdp.Inventory;

namespace QcdMdp.Simulation;

/// <summary>One simulated plant, from state 0. Its luck at each step is fixed by its stream, whatever it is told to do.</summary>
internal sealed class SimulatedPlant(RegimeSampler sampler, string key, ulong stream)
{
    private readonly Shelf? _shelf = sampler.Scenario.Inventory is { } inventory
        ? new Shelf(sampler.Scenario.Items.GetValueOrDefault(key, inventory))
        : null;

    public long Step { get; private set; }

    public int State { get; private set; }

    /// <summary>Stock plus orders for inventory, else the state.</summary>
    public int Position => State + (_shelf?.OnOrder ?? 0);

    /// <summary>What the last step cost.</summary>
    public double Cost { get; private set; }

    public Observation Request() => Observation.Request(key, Step, State);

    public void Resume(long step, int state)
    {
        Step = step;
        State = state;
        _shelf?.Stock = state;
    }

    /// <summary>Takes one step in a regime.</summary>
    public Observation Apply(int action, int regime)
    {
        var luck = SeededRandom.Uniform(stream, Step + 1);
        if (_shelf is not null)
        {
            return Serve(action, sampler.Demand(regime, Step + 1, luck));
        }

        var mdp = sampler.Regimes[regime].Mdp!;
        var from = State;
        var row = (State * mdp.Actions.Count) + action;
        var law = mdp.Transitions[row];
        for (var next = 0; next < law.Length && luck >= 0; next++)
        {
            if (law[next] > 0)
            {
                State = next;
                luck = luck - law[next];
            }
        }

        Cost = mdp.Costs[row]!.Value;
        Step++;
        return new Observation(key, Step, from, action, State)
        {
            Reward = sampler.RewardNoise is { } noise
                ? Normal.InvCDF(-Cost, noise, SeededRandom.Uniform(~stream, Step))
                : null,
        };
    }

    private Observation Serve(int order, int demand)
    {
        var opening = State;
        Cost = _shelf!.Trade(order, demand);
        State = _shelf.Stock;
        return _shelf.Report(key, ++Step, opening);
    }
}
