using MathNet.Numerics.Distributions;
using QcdMdp.Inventory;

namespace QcdMdp.Simulation;

/// <summary>
/// One simulated plant, from state 0. Its draw at each step is fixed by its stream of <see cref="SeededRandom"/>,
/// whatever it is told to do.
/// </summary>
internal sealed class SimulatedPlant(RegimeSampler sampler, string key, ulong randomStream)
{
    // Null for a general MDP.
    private readonly Shelf? _shelf = sampler.Scenario.Inventory is { } inventory
        ? new Shelf(sampler.Scenario.Items.GetValueOrDefault(key, inventory), key)
        : null;

    public long Step { get; private set; }

    public int State { get; private set; }

    /// <summary>Stock plus orders for inventory, else the state.</summary>
    public int Position => State + (_shelf?.OnOrder ?? 0);

    /// <summary>What the last step cost.</summary>
    public double Cost { get; private set; }

    // A stream of its own, so that the noise in a reward says nothing about the transition.
    private ulong RewardStream => ~randomStream;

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
        Step++;
        var uniform = SeededRandom.Uniform(randomStream, Step);
        if (_shelf is null)
        {
            return MoveByTable(action, regime, uniform);
        }

        var opening = State;
        Cost = _shelf.Trade(action, sampler.DrawDemand(regime, Step, uniform));
        State = _shelf.Stock;
        return _shelf.Report(key, Step, opening);
    }

    private Observation MoveByTable(int action, int regime, double uniform)
    {
        var mdp = sampler.Regimes[regime].Mdp!;
        var from = State;
        var row = (from * mdp.Actions.Count) + action;
        State = mdp.Transitions.NextStates(row)[SeededRandom.Pick(mdp.Transitions.Probabilities(row), uniform)];
        Cost = mdp.Costs[row]!.Value;

        double? reward = null;
        if (sampler.RewardNoise is { } noise)
        {
            reward = Normal.InvCDF(mean: -Cost, stddev: noise, SeededRandom.Uniform(RewardStream, Step));
        }

        return new Observation(key, Step, from, action, State) { Reward = reward };
    }
}
