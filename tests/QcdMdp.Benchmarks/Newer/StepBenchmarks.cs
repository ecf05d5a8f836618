using BenchmarkDotNet.Attributes;

namespace QcdMdp.Benchmarks;

public partial class StepBenchmarks
{
    private readonly int[] _actions = new int[Steps];

    [Benchmark(OperationsPerInvoke = Steps)]
    public void TwoThresholdOverSpan() => _twoThreshold.StepAll(_steps, _actions);
}
