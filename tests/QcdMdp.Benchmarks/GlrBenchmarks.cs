using BenchmarkDotNet.Attributes;
using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Benchmarks;

public class GlrBenchmarks
{
    private const int Regimes = 256;
    private const int Steps = 201 * 20;

    private readonly int[] _demands = [.. Workload.Transitions(Steps, 1).Select(o => 5 - o.NextState.Value)];
    private readonly double[] _means = [.. Enumerable.Range(1, Regimes).Select(i => 0.51 + (i / 32.0))];
    private Controller _controller;
    private ScalarGlr _scalar;

    /// <summary>0 for none.</summary>
    [Params(0, 200)]
    public int Window { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _scalar = new ScalarGlr(
            [
                .. Enumerable
                    .Range(0, 6)
                    .Select(demand => _means.Select(mean => (demand * Math.Log(mean / 2)) - (mean - 2)).ToArray()),
            ],
            Window
        );
        _controller = (
            Workload.Paper with
            {
                Regimes = [.. _means.Prepend(2).Select(mean => new Models.Regime($"{mean}", Demand.Poisson(mean)))],
                Controller = new()
                {
                    Detector = DetectorType.Glr,
                    Window = Window == 0 ? null : Window,
                    ProbeThreshold = 3,
                    AlarmThreshold = 1e300,
                },
            }
        ).Plan().CreateController();
        var scalar = Scalar();
        var vectorised = Vectorised();
        if (Math.Abs(scalar - vectorised) > 1e-6)
        {
            throw new InvalidOperationException($"The baseline gives {scalar}, and the product {vectorised}.");
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public double Scalar()
    {
        var total = 0.0;
        foreach (var demand in _demands)
        {
            total += Window == 0 ? _scalar.Step(demand) : _scalar.WindowedStep(demand);
        }
        return total;
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public double Vectorised()
    {
        var total = 0.0;
        foreach (var demand in _demands)
        {
            _controller.Step(0, 20, 20 - demand);
            total += _controller.Statistic;
        }

        return total;
    }

    /// <summary>The product's own algorithms, one regime at a time, with the single-instruction maximum.</summary>
    private sealed class ScalarGlr(double[][] logRatios, int window)
    {
        private readonly double[] _sums = new double[Regimes];
        private readonly double[] _bests = new double[Regimes];
        private readonly long[] _starts = new long[Regimes];
        private readonly int[] _block = new int[window + 1];
        private readonly double[][] _earlier =
        [
            .. Enumerable
                .Range(0, window + 1)
                .Select(_ => Enumerable.Repeat(double.NegativeInfinity, Regimes).ToArray()),
        ];
        private long _step;

        public double Step(int demand)
        {
            var terms = logRatios[demand];
            var sums = _sums;
            var starts = _starts;
            var top = double.NegativeInfinity;
            var now = ++_step;
            for (var i = 0; i < terms.Length; i++)
            {
                starts[i] = sums[i] > 0 ? starts[i] : now;
                top = double.MaxNative(top, sums[i] = double.MaxNative(sums[i], 0) + terms[i]);
            }

            return top;
        }

        public double WindowedStep(int demand)
        {
            var place = (int)(_step++ % _block.Length);
            var terms = logRatios[_block[place] = demand];
            var earlier = _earlier[place];
            var sums = _sums;
            var bests = _bests;
            var top = double.NegativeInfinity;
            for (var i = 0; i < terms.Length; i++)
            {
                top = double.MaxNative(
                    top,
                    double.MaxNative(
                        bests[i] = double.MaxNative(bests[i], 0) + terms[i],
                        earlier[i] + (sums[i] += terms[i])
                    )
                );
            }
            if (place < window)
            {
                return top;
            }

            Array.Clear(sums);
            for (; place > 0; place--)
            {
                var row = _earlier[place - 1];
                var later = _earlier[place];
                var past = logRatios[_block[place]];
                for (var i = 0; i < row.Length; i++)
                {
                    row[i] = double.MaxNative(later[i], sums[i] += past[i]);
                }
            }

            Array.Clear(sums);
            Array.Clear(bests);
            return top;
        }
    }
}
