using System.Collections.Concurrent;
using QcdMdp.Simulation;

namespace QcdMdp.Evaluation;

/// <summary>Closed-loop simulation through the real controllers.</summary>
/// <example>
/// <code>
/// var result = MonteCarlo.Run(plan, new() { Runs = 2000 });
/// var (low, high) = result.Interval;
/// </code>
/// </example>
public static class MonteCarlo
{
    /// <summary>A standard error needs two runs.</summary>
    private const int MinRuns = 2;

    /// <summary>Every run's outcome is kept until the end, so that the sums do not depend on the threads.</summary>
    private const int MaxRuns = 10_000_000;

    /// <summary>Runs are handed to threads in about this many batches, so progress moves a percent at a time.</summary>
    private const int Batches = 100;

    /// <summary>A discount weight below this becomes 0, before it can reach the slow subnormal numbers.</summary>
    private const double NegligibleWeight = 1e-200;

    /// <summary>
    /// Simulates a plan against its scenario's regimes. With more than two, the change is to any other with equal
    /// chance, unless the scenario has <see cref="Scenario.RegimeTransitions"/>. Delay and false alarms are then those
    /// of the first change.
    /// </summary>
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
    )
    {
        if (plan.Scenario.Regimes.Count == 0)
        {
            throw new ScenarioException(
                "regimes is missing, so there is no demand to simulate. Add the regimes, or use a backtest."
            );
        }

        var sampler = new RegimeSampler(plan.Scenario);
        return Run(sampler, SimulatedPolicy.Of(plan.CreateController), options ?? new(), progress, cancellationToken);
    }

    internal static MonteCarloResult Run(
        RegimeSampler sampler,
        SimulatedPolicy policy,
        MonteCarloOptions options,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Runs, MinRuns);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Runs, MaxRuns);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Steps, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        var outcomes = new RunOutcome[options.Runs];
        var runsDone = 0;
        var batches = Partitioner.Create(0, options.Runs, rangeSize: Math.Max(1, options.Runs / Batches));
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.Threads,
            CancellationToken = cancellationToken,
        };
        Parallel.ForEach(batches, parallel, RunBatch);
        return Summarise(outcomes, options.Steps);

        void RunBatch(Tuple<int, int> batch)
        {
            var (first, end) = batch;
            for (var run = first; run < end; run++)
            {
                outcomes[run] = RunOnce(sampler, policy, options, SeededRandom.Stream((ulong)options.Seed, run));
            }

            var done = Interlocked.Add(ref runsDone, end - first);
            progress?.Report((double)done / options.Runs);
        }
    }

    private static RunOutcome RunOnce(
        RegimeSampler sampler,
        SimulatedPolicy policy,
        MonteCarloOptions options,
        ulong randomStream
    )
    {
        var regimes = options.ChangeAt is { } changeStep
            ? new RegimePath([(changeStep, sampler.RandomChange(randomStream, changeProbability: 0).Regime)])
            : sampler.RandomPath(randomStream);
        var plant = new SimulatedPlant(sampler, key: "", randomStream);
        var controller = policy.CreateController?.Invoke();
        var action = controller?.Observe(plant.Request()).Action ?? 0;

        // A rule draws from a stream of its own, so that its actions say nothing about the plant's next draw.
        var ruleStream = randomStream + 1;
        var discount = sampler.Scenario.Discount;
        var weight = 1.0;
        var cost = 0.0;
        long? alarmStep = null;
        for (var step = 1; step <= options.Steps; step++)
        {
            var regime = regimes.At(step);
            if (policy.Rule is { } rule)
            {
                action = rule(plant, regime, SeededRandom.Uniform(ruleStream, step));
            }

            var observation = plant.Apply(action, regime);
            cost += weight * plant.Cost;
            weight = weight < NegligibleWeight ? 0 : weight * discount;
            if (controller is null)
            {
                continue;
            }

            // Step is the cheaper call, but has no place for a reward or for the units on order.
            var isBare = observation.Reward is null && observation.OnOrder is null;
            action = isBare
                ? controller.Step(observation.State, observation.Action.GetValueOrDefault(), plant.State)
                : controller.Observe(in observation).Action;
            if (controller.Alarm)
            {
                alarmStep ??= step;
                if (policy.StopsAtAlarm)
                {
                    break;
                }
            }
        }

        return new RunOutcome(cost, regimes.FirstChange, alarmStep);
    }

    private static MonteCarloResult Summarise(RunOutcome[] runs, int stepsPerRun)
    {
        var mean = runs.Average(run => run.Cost);
        var variance = runs.Sum(run => (run.Cost - mean) * (run.Cost - mean)) / (runs.Length - 1);
        var falseAlarms = runs.Count(run => run.AlarmStep < run.ChangeStep);
        var detections = runs.Where(run => run.AlarmStep >= run.ChangeStep);

        // A run with no false alarm still counts for the steps in which it could have had one.
        var stepsAtRisk = runs.Sum(run => (double)Math.Min(run.AlarmStep ?? stepsPerRun, run.ChangeStep - 1));
        return new MonteCarloResult
        {
            Cost = mean,
            StandardError = Math.Sqrt(variance / runs.Length),
            MeanDelay = detections.Average(run => (double?)(run.AlarmStep - run.ChangeStep)),
            FalseAlarmProbability = (double)falseAlarms / runs.Length,
            MeanTimeBetweenFalseAlarms = falseAlarms == 0 ? null : stepsAtRisk / falseAlarms,
        };
    }

    /// <summary>A run's discounted cost, the first step of its new regime, and its first alarm, if any.</summary>
    private readonly record struct RunOutcome(double Cost, long ChangeStep, long? AlarmStep);
}
