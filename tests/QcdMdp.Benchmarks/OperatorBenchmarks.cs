using System.Reactive.Linq;
using System.Reactive.Subjects;
using BenchmarkDotNet.Attributes;
using QcdMdp.Streaming;

namespace QcdMdp.Benchmarks;

/// <summary>The Control operator, beside the same controller written with GroupBy and Scan.</summary>
public partial class OperatorBenchmarks
{
    private const int Keys = 10_000;
    private const int Steps = 200_000;

    // One pass over all keys. Each invocation plays it again, with the steps numbered on from the last.
    private readonly Transition[] _pass = CreatePass();
    private readonly double[] _ratios = Workload.Ratios();
    private readonly Subject<Observation> _grouped = new();
    private readonly Subject<Observation> _controlled = new();
    private long _groupedPasses;
    private long _controlledPasses;
    private long _orders;

    public OperatorBenchmarks()
    {
        _grouped
            .GroupBy(observation => observation.Key)
            .SelectMany(ofKey => ofKey.Scan(default(Decision), Decide))
            .Subscribe(decision => _orders += decision.Action);
        _controlled.Control(Workload.Paper.Plan()).Subscribe(decision => _orders += decision.Action);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public long GroupByAndScan() => PlayPass(_grouped, ref _groupedPasses);

    [Benchmark(OperationsPerInvoke = Steps)]
    public long Control() => PlayPass(_controlled, ref _controlledPasses);

    private static Transition[] CreatePass()
    {
        Observation[] observations = [.. Workload.Transitions(Steps, Keys)];
        var stepsByKey = observations.CountBy(observation => observation.Key).ToDictionary();
        return [.. observations.Select(ToTransition)];

        // Each key ends a pass on an empty shelf, as it began, so the next pass carries on without a break.
        Transition ToTransition(Observation observation)
        {
            var step = (int)observation.Step;
            var stepsOfKey = stepsByKey[observation.Key];
            var next = step == stepsOfKey ? 0 : observation.NextState.Value;
            return new Transition(observation.Key, step, stepsOfKey, observation.State, observation.Action.Value, next);
        }
    }

    /// <summary>The two-threshold controller of <see cref="Workload.Paper"/>, with no checks and no alarm.</summary>
    private Decision Decide(Decision last, Observation observation)
    {
        var left = observation.NextState.Value;
        var sold = observation.State + observation.Action.Value - left;
        var symbol = (2 * sold) + (left == 0 ? 1 : 0);
        var statistic = Math.Min((1 + last.Statistic) * _ratios[symbol], Workload.StatisticCeiling);
        var isProbing = statistic > Workload.ProbeThreshold;
        var targetStock = isProbing ? Workload.Capacity : Workload.NominalStock;
        var odds = Workload.ChangeProbability * statistic;
        return new Decision
        {
            Key = observation.Key,
            Step = observation.Step,
            State = left,
            Action = Math.Max(0, targetStock - left),
            Mode = isProbing ? Mode.Probe : Mode.Nominal,
            Regime = "normal",
            Statistic = statistic,
            Posterior = odds / (1 + odds),
        };
    }

    private long PlayPass(Subject<Observation> subject, ref long passesPlayed)
    {
        var earlierPasses = passesPlayed;
        passesPlayed++;
        foreach (var (key, step, stepsOfKey, state, action, next) in _pass)
        {
            subject.OnNext(new Observation(key, (earlierPasses * stepsOfKey) + step, state, action, next));
        }

        return _orders;
    }

    private readonly record struct Transition(string Key, int Step, int StepsOfKey, int State, int Action, int Next);
}
