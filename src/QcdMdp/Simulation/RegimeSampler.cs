using QcdMdp.Inventory;
using QcdMdp.Models;

namespace QcdMdp.Simulation;

/// <summary>A scenario's regimes as a source of random outcomes, shared by every simulated plant.</summary>
internal sealed class RegimeSampler
{
    private readonly DemandSampler?[] _samplers;
    private readonly IReadOnlyList<double> _factors;

    public RegimeSampler(Scenario scenario)
    {
        Scenario = scenario;
        Regimes = scenario.AllRegimes();
        _factors = scenario.Seasonality?.Factors ?? [1];
        _samplers = new DemandSampler[Regimes.Count * _factors.Count];
        RewardNoise = scenario.Inventory is null ? TableModel.NoiseOf(scenario) : null;
        Alternatives = [.. Enumerable.Range(0, Regimes.Count).Where(scenario.IsChangeFrom(Regimes, 0))];
    }

    public Scenario Scenario { get; }

    public IReadOnlyList<Regime> Regimes { get; }

    public double? RewardNoise { get; }

    /// <summary>The regimes that the first may change to.</summary>
    public int[] Alternatives { get; }

    public int Demand(int regime, long step, double uniform)
    {
        var phase = _factors.Count == 1 ? 0 : Seasonality.Phase(_factors.Count, step, null);
        var sampler = _samplers[(regime * _factors.Count) + phase] ??= new DemandSampler(
            Regimes[regime].Demand!.Scaled(_factors[phase])
        );
        return sampler.Draw(uniform);
    }

    /// <summary>The paper's prior: a step geometric on 1, 2, …, and any other regime with equal chance.</summary>
    public (long Step, int Regime) RandomChange(ulong stream, double probability)
    {
        if (Alternatives.Length == 0)
        {
            return (long.MaxValue, 0);
        }
        var step =
            probability == 0
                ? long.MaxValue
                : (long)Math.Ceiling(Math.Log(SeededRandom.Uniform(stream, -1)) / Math.Log(1 - probability));
        return (Math.Max(1, step), Alternatives[(int)(SeededRandom.Uniform(stream, -2) * Alternatives.Length)]);
    }
}
