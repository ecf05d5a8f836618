using BenchmarkDotNet.Attributes;
using QcdMdp.Control;

namespace QcdMdp.Benchmarks;

/// <summary>One step of each controller, beside the bare arithmetic of the Shiryaev recursion.</summary>
public partial class StepBenchmarks
{
    private const int Steps = 1 << 16;

    private readonly (int State, int Action, int Next)[] _steps =
    [
        .. Workload.Transitions(Steps, keys: 1).Select(step => (step.State, step.Action.Value, step.NextState.Value)),
    ];
    private readonly double[] _ratios = Workload.Ratios();
    private readonly Controller _twoThreshold = CreateController(Workload.Paper.Controller);
    private readonly Controller _optimal = CreateController(
        new() { Type = ControllerType.Optimal, AlarmThreshold = Workload.StatisticCeiling }
    );
    private readonly Controller _adaptive = CreateController(new() { Type = ControllerType.Adaptive });
    private readonly Controller _followed = CreateController(new() { Type = ControllerType.Adaptive });
    private readonly Controller _recurring = Workload.Recurring.Plan().CreateController();

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public double LookUpAndMultiplyAdd()
    {
        var statistic = 0.0;
        var ratios = _ratios;
        foreach (var (state, action, next) in _steps)
        {
            var sold = state + action - next;
            var symbol = (2 * sold) + (next == 0 ? 1 : 0);
            statistic = (1 + statistic) * ratios[symbol];
        }

        return statistic;
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public int TwoThreshold() => Run(_twoThreshold);

    [Benchmark(OperationsPerInvoke = Steps)]
    public int Optimal() => Run(_optimal);

    [Benchmark(OperationsPerInvoke = Steps)]
    public int Recurring() => Run(_recurring);

    [Benchmark(OperationsPerInvoke = Steps)]
    public int Adaptive() => Run(_adaptive);

    /// <summary>The same demand on a shelf that takes the advice, so that its supplier is never in doubt.</summary>
    [Benchmark(OperationsPerInvoke = Steps)]
    public int AdaptiveFollowed()
    {
        var (stock, order) = (0, 0);
        foreach (var (state, action, next) in _steps)
        {
            var left = Math.Max(0, stock + order - (state + action - next));
            (stock, order) = (left, _followed.Step(stock, order, left));
        }

        return order;
    }

    private static Controller CreateController(ControllerSettings settings) =>
        Workload.PaperWith(settings).Plan().CreateController();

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
