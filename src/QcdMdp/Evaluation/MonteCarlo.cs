using System.Collections.Concurrent;
using QcdMdp.Simulation;

namespace QcdMdp.Evaluation;

/// <summary>Closed-loop simulation through the real controllers.</summary>
public static class MonteCarlo
{
    /// <summary>Simulates a plan against its scenario's regimes. With more than two, the change is to any other with equal chance.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="options">The size and seed.</param>
    /// <param name="progress">Told the share of runs done.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <exception cref="ScenarioException">The scenario has no regimes.</exception>
    public static MonteCarloResult Run(
        Plan plan,
        MonteCarloOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        plan.Scenario.Regimes.Count == 0
            ? throw new ScenarioException(
                "regimes is missing, so there is no demand to simulate. Add the regimes, or use a backtest."
            )
            : Run(
                new RegimeSampler(plan.Scenario),
                new Policy(plan.CreateController),
                options ?? new(),
                progress,
                cancellationToken
            );

    internal static MonteCarloResult Run(
        RegimeSampler sampler,
        Policy policy,
        MonteCarloOptions options,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Runs, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Runs, 10_000_000);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Steps, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        var runs = new Outcome[options.Runs];
        var done = 0;
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.Threads,
            CancellationToken = cancellationToken,
        };
        Parallel.ForEach(Partitioner.Create(0, runs.Length, Math.Max(1, runs.Length / 100)), parallel, range =>
        {
            for (var run = range.Item1; run < range.Item2; run++)
            {
                runs[run] = Play(sampler, policy, options, SeededRandom.Stream((ulong)options.Seed, run));
            }
            progress?.Report((double)Interlocked.Add(ref done, range.Item2 - range.Item1) / runs.Length);
        });

        var mean = runs.Average(run => run.Cost);
        var falseAlarms = runs.Count(run => run.Alarm < run.Change);
        return new MonteCarloResult
        {
            Cost = mean,
            StandardError = Math.Sqrt(
                runs.Sum(run => (run.Cost - mean) * (run.Cost - mean)) / (runs.Length - 1) / runs.Length
            ),
            MeanDelay = runs.Where(run => run.Alarm >= run.Change).Average(run => (double?)(run.Alarm - run.Change)),
            FalseAlarmProbability = (double)falseAlarms / runs.Length,
            MeanTimeBetweenFalseAlarms =
                falseAlarms == 0
                    ? null
                    : runs.Sum(run => (double)Math.Min(run.Alarm ?? options.Steps, run.Change - 1)) / falseAlarms,
        };
    }

    private static Outcome Play(RegimeSampler sampler, Policy policy, MonteCarloOptions options, ulong stream)
    {
        var (change, after) = sampler.RandomChange(stream, sampler.Scenario.AssumedChangeProbability);
        change = options.ChangeAt ?? change;
        var plant = new SimulatedPlant(sampler, "", stream);
        var controller = policy.Controllers?.Invoke();
        var action = controller?.Observe(plant.Request()).Action ?? 0;
        var cost = 0.0;
        var weight = 1.0;
        var discount = sampler.Scenario.Discount;
        var alarm = (long?)null;
        for (var step = 1; step <= options.Steps && !(policy.UntilAlarm && alarm is not null); step++)
        {
            var regime = step >= change ? after : 0;
            var seen = plant.Apply(
                controller is null ? policy.Rule!(plant, regime, SeededRandom.Uniform(stream + 1, step)) : action,
                regime
            );
            cost += weight * plant.Cost;
            weight = weight < 1e-200 ? 0 : weight * discount;
            if (controller is null)
            {
                continue;
            }
            action =
                seen.Reward is null && seen.OnOrder is null
                    ? controller.Step(seen.State, seen.Action.GetValueOrDefault(), plant.State)
                    : controller.Observe(in seen).Action;
            alarm ??= controller.Alarm ? step : null;
        }

        return new Outcome(cost, change, alarm);
    }

    /// <summary>Either real controllers, or a yardstick: a rule from the plant, the true regime and a uniform number to an action.</summary>
    internal sealed record Policy(
        Func<Controller>? Controllers,
        Func<SimulatedPlant, int, double, int>? Rule = null,
        bool UntilAlarm = false
    );

    private readonly record struct Outcome(double Cost, long Change, long? Alarm);
}
