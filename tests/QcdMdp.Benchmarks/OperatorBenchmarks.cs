using System.Reactive.Linq;
using System.Reactive.Subjects;
using BenchmarkDotNet.Attributes;
using QcdMdp.Streaming;

namespace QcdMdp.Benchmarks;

public class OperatorBenchmarks
{
    private const int Keys = 10_000;
    private const int Steps = 200_000;

    private readonly (string Key, int Step, int Total, int State, int Action, int Next)[] _steps;
    private readonly Subject<Observation> _grouped = new();
    private readonly Subject<Observation> _controlled = new();
    private long _groupedRounds;
    private long _controlledRounds;
    private long _orders;

    public OperatorBenchmarks()
    {
        // Each key ends a pass on an empty shelf, as it began, so the next pass carries on without a break.
        Observation[] all = [.. Workload.Transitions(Steps, Keys)];
        var totals = all.CountBy(o => o.Key).ToDictionary();
        _steps =
        [
            .. all.Select(o =>
                (
                    o.Key,
                    (int)o.Step,
                    totals[o.Key],
                    o.State,
                    o.Action.Value,
                    o.Step == totals[o.Key] ? 0 : o.NextState.Value
                )
            ),
        ];

        var ratios = Workload.Ratios();
        Decision Next(Decision last, Observation o)
        {
            var left = o.NextState.Value;
            var shelf = o.State + o.Action.Value;
            var statistic = Math.Min((1 + last.Statistic) * ratios[(2 * (shelf - left)) + (left == 0 ? 1 : 0)], 1e300);
            return new Decision
            {
                Key = o.Key,
                Step = o.Step,
                State = left,
                Action = Math.Max(0, (statistic > 54.6 ? 20 : 5) - left),
                Mode = statistic > 54.6 ? Mode.Probe : Mode.Nominal,
                Regime = "normal",
                Statistic = statistic,
                Posterior = 0.01 * statistic / (1 + (0.01 * statistic)),
            };
        }

        _grouped
            .GroupBy(o => o.Key)
            .SelectMany(key => key.Scan(default(Decision), Next))
            .Subscribe(decision => _orders += decision.Action);
        _controlled.Control(Workload.Paper.Plan()).Subscribe(decision => _orders += decision.Action);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public long GroupByAndScan() => Push(_grouped, _groupedRounds++);

    [Benchmark(OperationsPerInvoke = Steps)]
    public long Control() => Push(_controlled, _controlledRounds++);

    private long Push(Subject<Observation> subject, long round)
    {
        foreach (var (key, step, total, state, action, next) in _steps)
        {
            subject.OnNext(new Observation(key, (round * total) + step, state, action, next));
        }
        return _orders;
    }
}
