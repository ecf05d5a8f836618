using System.Reactive.Subjects;
using BenchmarkDotNet.Attributes;
using QcdMdp.Streaming;

namespace QcdMdp.Benchmarks;

public partial class OperatorBenchmarks
{
    private const int BatchSize = 250;

    private readonly Observation[] _batch = new Observation[BatchSize];
    private readonly Subject<Observation[]> _batches = new();
    private long _batchedPasses;

    [GlobalSetup(Target = nameof(ControlInBatches))]
    public void SubscribeToBatches() =>
        _batches
            .Control(Workload.Paper.Plan())
            .Subscribe(decisions =>
            {
                for (var index = 0; index < decisions.Count; index++)
                {
                    _orders += decisions[index].Action;
                }
            });

    [Benchmark(OperationsPerInvoke = Steps)]
    public long ControlInBatches()
    {
        var earlierPasses = _batchedPasses++;
        var count = 0;
        foreach (var (key, step, stepsOfKey, state, action, next) in _pass)
        {
            _batch[count++] = new Observation(key, (earlierPasses * stepsOfKey) + step, state, action, next);
            if (count == BatchSize)
            {
                _batches.OnNext(_batch);
                count = 0;
            }
        }

        return _orders;
    }
}
