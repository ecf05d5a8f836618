using QcdMdp.Inventory;
using QcdMdp.Models;

namespace QcdMdp.Simulation;

/// <summary>A scenario's regimes as a source of random outcomes, shared by every simulated plant.</summary>
internal sealed class RegimeSampler
{
    /// <summary>The step of a change that does not come.</summary>
    public const long Never = long.MaxValue;

    // Steps draw at the positive indices of a plant's random stream, so changes draw at negative ones, two each.
    private const long ChangeStepDraw = -1;
    private const long NewRegimeDraw = -2;
    private const long DrawsPerChange = 2;

    // By regime, then phase, each made when first needed. Threads that race to make one make equal ones.
    private readonly DemandSampler?[] _demandSamplers;
    private readonly IReadOnlyList<double> _seasonalFactors;
    private readonly RegimeChain? _chain;

    public RegimeSampler(Scenario scenario)
    {
        Scenario = scenario;
        Regimes = scenario.AllRegimes();
        _chain = RegimeChain.Of(scenario);
        _seasonalFactors = scenario.Seasonality?.Factors ?? [1];
        _demandSamplers = new DemandSampler[Regimes.Count * _seasonalFactors.Count];
        RewardNoise = scenario.Inventory is null ? TableModel.NoiseOf(scenario) : null;
        Alternatives = [.. Enumerable.Range(0, Regimes.Count).Where(scenario.IsChangeFrom(Regimes, inForce: 0))];
    }

    public Scenario Scenario { get; }

    public IReadOnlyList<Regime> Regimes { get; }

    /// <summary>The standard deviation of a reported reward. Null where plants report none.</summary>
    public double? RewardNoise { get; }

    /// <summary>The regimes that the first may change to.</summary>
    public int[] Alternatives { get; }

    public int DrawDemand(int regime, long step, double uniform)
    {
        var phases = _seasonalFactors.Count;
        var phase = phases == 1 ? 0 : Seasonality.Phase(phases, step, time: null);
        var index = (regime * phases) + phase;
        var sampler = _demandSamplers[index];
        if (sampler is null)
        {
            sampler = new DemandSampler(Regimes[regime].Demand!.Scaled(_seasonalFactors[phase]));
            _demandSamplers[index] = sampler;
        }

        return sampler.Draw(uniform);
    }

    /// <summary>The regimes of a plant, as the scenario says that they change.</summary>
    public RegimePath RandomPath(ulong randomStream) =>
        new(
            _chain is null
                ? [RandomChange(randomStream, Scenario.AssumedChangeProbability)]
                : Walk(_chain, randomStream)
        );

    /// <summary>The paper's prior: a step geometric on 1, 2, …, and any other regime with equal chance.</summary>
    public (long Step, int Regime) RandomChange(ulong randomStream, double changeProbability)
    {
        if (Alternatives.Length == 0)
        {
            return (Never, Regime: 0);
        }

        var step = GeometricStep(SeededRandom.Uniform(randomStream, ChangeStepDraw), changeProbability);
        var alternative = (int)(SeededRandom.Uniform(randomStream, NewRegimeDraw) * Alternatives.Length);
        return (step, Alternatives[alternative]);
    }

    private static IEnumerable<(long Step, int Regime)> Walk(RegimeChain chain, ulong randomStream)
    {
        var step = 0L;
        var regime = 0;
        for (var drawn = 0L; ; drawn += DrawsPerChange)
        {
            var leaving = 1 - chain.Staying(regime);
            var stay = GeometricStep(SeededRandom.Uniform(randomStream, ChangeStepDraw - drawn), leaving);
            if (stay >= Never - step)
            {
                yield break;
            }

            var toOthers = chain.From(regime).ToArray();
            toOthers[regime] = 0;
            regime = SeededRandom.Pick(toOthers, leaving * SeededRandom.Uniform(randomStream, NewRegimeDraw - drawn));
            step += stay;
            yield return (step, regime);
        }
    }

    // Inverts P(step > n) = (1 − ρ)ⁿ.
    private static long GeometricStep(double uniform, double changeProbability)
    {
        if (changeProbability == 0)
        {
            return Never;
        }

        var step = (long)Math.Ceiling(Math.Log(uniform) / Math.Log(1 - changeProbability));
        return Math.Max(1, step);
    }
}
