using System.Globalization;
using MathNet.Numerics.Distributions;

namespace QcdMdp.Tests.Driven;

/// <summary>
/// A queue of jobs with 1 to 10 servers, and the rule of Kubernetes' horizontal autoscaler as a rival.
/// </summary>
internal static class Autoscaler
{
    private const double MeanJobs = 35;
    private const double SpeedNoise = 0.05;

    public static DrivenPlant<Pool, int> Plant =>
        new(_ => Enumerable.Range(1, 10), (pool, servers, load) => Step(pool, servers, load, speed: 1));

    /// <summary>A real trace, scaled so that its first half has the usual mean.</summary>
    public static double[] RealLoads(string name)
    {
        var lines = File.ReadLines(Repository.RealData($"../traces/{name}.csv")).Skip(1);
        double[] trace = [.. lines.Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture))];
        var scale = MeanJobs / trace[..(trace.Length / 2)].Average();
        return [.. trace.Select(value => value * scale)];
    }

    /// <summary>
    /// The mean cost of a step in each half, where the servers' speed is noisy and the policy is not told.
    /// </summary>
    public static (double First, double Second) Cost(double[] loads, Func<Pool, double, int> policy)
    {
        var random = new Random(1);
        var pool = new Pool(Servers: 4, Waiting: 0);
        var costs = new double[loads.Length];
        for (var step = 1; step < loads.Length; step++)
        {
            var speed = Math.Exp(Normal.Sample(random, 0, SpeedNoise));
            (pool, costs[step]) = Step(pool, policy(pool, loads[step - 1]), loads[step], speed);
        }

        return (costs[..(loads.Length / 2)].Average(), costs[(loads.Length / 2)..].Average());
    }

    /// <summary>Its cost in the second half, with the target and the window that were best in the first.</summary>
    public static double CostOfTunedRival(double[] loads)
    {
        var costs =
            from target in Enumerable.Range(8, 13).Select(twentieths => twentieths / 20.0)
            from window in new[] { 1, 2, 3, 5, 8, 12, 20 }
            select Cost(loads, Rival(target, window));
        return costs.MinBy(cost => cost.First).Second;
    }

    public static Func<Pool, double, int> Rival(double target, int window)
    {
        var wishes = new Queue<int>();
        return (pool, _) =>
        {
            var ratio = pool.Use / target;
            var wish = Math.Abs(ratio - 1) <= 0.1 ? pool.Servers : (int)Math.Ceiling(pool.Servers * ratio);
            wishes.Enqueue(Math.Clamp(wish, 1, 10));
            if (wishes.Count > window)
            {
                wishes.Dequeue();
            }

            return wish >= pool.Servers ? Math.Min(wish, 10) : Math.Min(pool.Servers, wishes.Max());
        };
    }

    public static (Pool, double) Step(Pool pool, int servers, double load, double speed)
    {
        var left = Math.Max(0, pool.Waiting + load - (10 * servers * speed));
        var waiting = Math.Min(left, 100);
        var cost = servers + (0.2 * waiting) + (left - waiting) + (0.5 * Math.Max(0, servers - pool.Servers));
        return (new Pool(servers, waiting) { Use = (pool.Waiting + load - left) / (10 * servers * speed) }, cost);
    }

    internal readonly record struct Pool(int Servers, double Waiting)
    {
        public double Use { get; init; }
    }
}
