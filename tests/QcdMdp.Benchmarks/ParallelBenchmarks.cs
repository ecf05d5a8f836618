using BenchmarkDotNet.Attributes;
using QcdMdp.Backtesting;
using QcdMdp.Evaluation;
using QcdMdp.Inventory;

namespace QcdMdp.Benchmarks;

public class ParallelBenchmarks
{
    private readonly Plan _plan = (Workload.Paper with { Controller = new() }).Plan();

    private readonly DemandSeries[] _series =
    [
        .. Workload
            .Transitions(300_000, 1000)
            .GroupBy(o => o.Key, o => 5 - o.NextState)
            .Select(item => new DemandSeries(item.Key, [.. item])),
    ];

    [Params("MonteCarlo", "Backtest")]
    public string Work { get; set; }

    [Benchmark(Baseline = true)]
    public object OneThread() => Run(1);

    [Benchmark]
    public object TwoThreads() => Run(2);

    private object Run(int threads) =>
        Work == "Backtest"
            ? Backtest.Run(_series, Workload.Paper, new() { Threads = threads })
            : MonteCarlo.Run(_plan, new() { Runs = 10_000, Threads = threads });
}
