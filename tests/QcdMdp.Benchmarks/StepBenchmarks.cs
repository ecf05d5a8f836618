using BenchmarkDotNet.Attributes;
using QcdMdp.Control;

namespace QcdMdp.Benchmarks;

public class StepBenchmarks
{
    private const int Steps = 1 << 16;

    private readonly (int State, int Action, int Next)[] _steps =
    [
        .. Workload.Transitions(Steps, 1).Select(o => (o.State, o.Action.Value, o.NextState.Value)),
    ];
    private readonly double[] _ratios = Workload.Ratios();
    private readonly Controller _twoThreshold = Workload.Paper.Plan().CreateController();
    private readonly Controller _optimal = (
        Workload.Paper with
        {
            Controller = new() { Type = ControllerType.Optimal, AlarmThreshold = 1e300 },
        }
    ).Plan().CreateController();
    private readonly Controller _adaptive = (
        Workload.Paper with
        {
            Controller = new() { Type = ControllerType.Adaptive },
        }
    )
        .Plan()
        .CreateController();

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public double LookUpAndMultiplyAdd()
    {
        var statistic = 0.0;
        var ratios = _ratios;
        foreach (var (state, action, next) in _steps)
        {
            statistic = (1 + statistic) * ratios[(2 * (state + action - next)) + (next == 0 ? 1 : 0)];
        }
        return statistic;
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public int TwoThreshold() => Run(_twoThreshold);

    [Benchmark(OperationsPerInvoke = Steps)]
    public int Optimal() => Run(_optimal);

    [Benchmark(OperationsPerInvoke = Steps)]
    public int Adaptive() => Run(_adaptive);

    private int Run(Controller controller)
    {
        var orders = 0;
        foreach (var (state, action, next) in _steps)
        {
            orders += controller.Step(state, action, next);
        }
        return orders;
    }
}
