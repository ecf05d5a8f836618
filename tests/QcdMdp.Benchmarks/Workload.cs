using MathNet.Numerics.Distributions;
using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Benchmarks;

/// <summary>The scenario and the observations that the benchmarks share.</summary>
internal static class Workload
{
    // The first row of the paper's Table I. In its surge, each demand below the capacity is equally likely.
    public const int Capacity = 20;
    public const double NormalMean = 2;
    public const double ChangeProbability = 0.01;

    /// <summary>The stock that the nominal policy orders up to.</summary>
    public const int NominalStock = 5;

    /// <summary>About e⁴.</summary>
    public const double ProbeThreshold = 54.6;

    /// <summary>Where statistics saturate, so a threshold that is never crossed.</summary>
    public const double StatisticCeiling = 1e300;

    /// <summary>Its alarm never sounds, since a controller that has switched does less work.</summary>
    public static Scenario Paper { get; } =
        new()
        {
            Inventory = new()
            {
                Capacity = Capacity,
                UnitCost = 1,
                HoldingCost = 5,
                ShortageCost = 100,
            },
            ChangeProbability = ChangeProbability,
            Regimes = [new("normal", Demand.Poisson(NormalMean)), new("surge", Demand.Uniform(0, Capacity - 1))],
            Controller = new() { ProbeThreshold = ProbeThreshold, AlarmThreshold = StatisticCeiling },
        };

    /// <summary>The same shelf under the optimal controller, where a surge ends after 20 steps on average.</summary>
    public static Scenario Recurring { get; } =
        Paper with
        {
            ChangeProbability = null,
            RegimeTransitions =
            [
                [1 - ChangeProbability, ChangeProbability],
                [0.05, 0.95],
            ],
            Controller = new() { Type = ControllerType.Optimal },
        };

    public static Scenario PaperWith(ControllerSettings controller) => Paper with { Controller = controller };

    /// <summary>Transitions of keys in random order, each following the nominal policy under normal demand.</summary>
    public static IEnumerable<Observation> Transitions(int count, int keys)
    {
        var random = new Random(1);
        var steps = new long[keys];
        var stock = new int[keys];
        string[] names = [.. Enumerable.Range(0, keys).Select(key => $"sku-{key}")];
        for (var i = 0; i < count; i++)
        {
            var key = random.Next(keys);
            var opening = stock[key];
            stock[key] = Math.Max(0, NominalStock - Poisson.Sample(random, NormalMean));
            steps[key]++;
            yield return new Observation(names[key], steps[key], opening, NominalStock - opening, stock[key]);
        }
    }

    /// <summary>The units sold in one of those transitions.</summary>
    public static int Sales(Observation transition) => NominalStock - transition.NextState.Value;

    public static string Json(Observation transition) =>
        $"{{\"key\":\"{transition.Key}\",\"step\":{transition.Step},\"state\":{transition.State},"
        + $"\"action\":{transition.Action},\"nextState\":{transition.NextState}}}";

    /// <summary>The likelihood ratio over 1 − ρ, by 2 × units sold, plus 1 if the shelf emptied.</summary>
    public static double[] Ratios()
    {
        // 1 − cdf can round to 0 in the far tail.
        const double LeastTail = 1e-15;
        const double Survival = 1 - ChangeProbability;
        var ratios = new double[2 * (Capacity + 1)];
        for (var sold = 0; sold <= Capacity; sold++)
        {
            var exactlyInSurge = 1.0 / Capacity;
            var exactlyAsNormal = Poisson.PMF(NormalMean, sold);
            ratios[2 * sold] = exactlyInSurge / exactlyAsNormal / Survival;

            var atLeastInSurge = (double)(Capacity - sold) / Capacity;
            var atLeastAsNormal = Math.Max(1 - Poisson.CDF(NormalMean, sold - 1), LeastTail);
            ratios[(2 * sold) + 1] = atLeastInSurge / atLeastAsNormal / Survival;
        }

        return ratios;
    }
}
