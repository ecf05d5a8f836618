using BenchmarkDotNet.Attributes;
using QcdMdp.Changes;

namespace QcdMdp.Benchmarks;

/// <summary>An autoscaler's decision and a change detector's step, beside pricing each action for one step.</summary>
public class DrivenBenchmarks
{
    private const int Steps = 8064;
    private const int StepsInDay = 288;

    private static readonly int[] Servers = [.. Enumerable.Range(1, 10)];
    private static readonly DrivenPlant<(int, double), int> Plant = new(_ => Enumerable.Range(1, 10), Step);

    private readonly double[] _loads = Loads();

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public double OneStepAhead() => Run((pool, load) => Servers.MinBy(servers => Step(pool, servers, load).Cost));

    /// <summary>From a new controller, so its slower first steps count too.</summary>
    [Benchmark(OperationsPerInvoke = Steps)]
    public double Driven()
    {
        var controller = Plant.CreateController();
        return Run((pool, load) => controller.Next(pool, load).Action);
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public int Detector()
    {
        var detector = new ChangeDetector();
        return _loads.Count(load => detector.Next(load) is not null);
    }

    private static double[] Loads()
    {
        var random = new Random(1);
        return
        [
            .. Enumerable
                .Range(0, Steps)
                .Select(step =>
                    (35 + (20 * double.SinPi(2.0 * step / StepsInDay))) * (0.7 + (0.6 * random.NextDouble()))
                ),
        ];
    }

    private static ((int, double) Next, double Cost) Step((int Servers, double Waiting) pool, int servers, double load)
    {
        var left = Math.Max(0, pool.Waiting + load - (10 * servers));
        var waiting = Math.Min(left, 100);
        return (
            (servers, waiting),
            servers + (0.2 * waiting) + (left - waiting) + (0.5 * Math.Max(0, servers - pool.Servers))
        );
    }

    private double Run(Func<(int, double), double, int> policy)
    {
        var (pool, total) = ((4, 0.0), 0.0);
        for (var step = 1; step < Steps; step++)
        {
            (pool, var cost) = Step(pool, policy(pool, _loads[step - 1]), _loads[step]);
            total += cost;
        }

        return total;
    }
}
