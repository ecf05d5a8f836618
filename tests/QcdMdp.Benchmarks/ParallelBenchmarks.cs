using BenchmarkDotNet.Attributes;
using QcdMdp.Backtesting;
using QcdMdp.Evaluation;
using QcdMdp.Inventory;

namespace QcdMdp.Benchmarks;

/// <summary>What a second thread gains in a simulation and in a backtest.</summary>
public class ParallelBenchmarks
{
    private const int MonteCarloRuns = 10_000;
    private const int BacktestItems = 1000;
    private const int MeanPeriodsPerItem = 300;

    // With no thresholds given, they are tuned.
    private readonly Plan _plan = Workload.PaperWith(new()).Plan();

    private readonly DemandSeries[] _series =
    [
        .. Workload
            .Transitions(BacktestItems * MeanPeriodsPerItem, BacktestItems)
            .GroupBy(transition => transition.Key, Workload.Sales)
            .Select(sales => new DemandSeries(sales.Key, [.. sales])),
    ];

    [Params(nameof(MonteCarlo), nameof(Backtest))]
    public string Work { get; set; }

    [Benchmark(Baseline = true)]
    public object OneThread() => Run(threads: 1);

    [Benchmark]
    public object TwoThreads() => Run(threads: 2);

    private object Run(int threads) =>
        Work == nameof(Backtest)
            ? Backtest.Run(_series, Workload.Paper, new() { Threads = threads })
            : MonteCarlo.Run(_plan, new() { Runs = MonteCarloRuns, Threads = threads });
}
