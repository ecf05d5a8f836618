using MathNet.Numerics.Distributions;
using QcdMdp.Inventory;

namespace QcdMdp.Benchmarks;

internal static class Workload
{
    /// <summary>The first row of the paper's Table I. Its alarm never sounds, since a controller that has switched does less work.</summary>
    public static Scenario Paper { get; } =
        new()
        {
            Inventory = new()
            {
                Capacity = 20,
                UnitCost = 1,
                HoldingCost = 5,
                ShortageCost = 100,
            },
            ChangeProbability = 0.01,
            Regimes = [new("normal", Demand.Poisson(2)), new("surge", Demand.Uniform(0, 19))],
            Controller = new() { ProbeThreshold = 54.6, AlarmThreshold = 1e300 },
        };

    /// <summary>Transitions of keys in random order, each stocking up to 5 against Poisson demand of mean 2.</summary>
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
            stock[key] = Math.Max(0, 5 - Poisson.Sample(random, 2));
            yield return new Observation(names[key], ++steps[key], opening, 5 - opening, stock[key]);
        }
    }

    public static string Json(Observation o) =>
        $$"""{"key":"{{o.Key}}","step":{{o.Step}},"state":{{o.State}},"action":{{o.Action}},"nextState":{{o.NextState}}}""";

    /// <summary>The likelihood ratio over 1 − ρ, by 2 × units sold, plus 1 if the shelf emptied.</summary>
    public static double[] Ratios() =>
        [
            .. Enumerable
                .Range(0, 42)
                .Select(symbol =>
                    symbol % 2 == 0
                        ? 0.05 / Poisson.PMF(2, symbol / 2) / 0.99
                        : (20 - (symbol / 2)) / 20.0 / Math.Max(1 - Poisson.CDF(2, (symbol / 2) - 1), 1e-15) / 0.99
                ),
        ];
}
