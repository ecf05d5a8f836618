using BenchmarkDotNet.Attributes;
using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Models;

namespace QcdMdp.Benchmarks;

/// <summary>A step of the vectorised GLR detectors, beside the same algorithms one regime at a time.</summary>
public class GlrBenchmarks
{
    private const int Alternatives = 256;
    private const int NoWindow = 0;
    private const int LongWindow = 200;

    /// <summary>Whole blocks of the windowed detector, so that every invocation does the same work.</summary>
    private const int Steps = (LongWindow + 1) * 20;

    // The alternatives' means are evenly spaced, from a start that keeps them all off the normal mean.
    private const double MeansStart = 0.51;
    private const double MeansSpacing = 1 / 32.0;

    /// <summary>How closely the two must agree on the sum of their statistics.</summary>
    private const double Tolerance = 1e-6;

    private readonly int[] _demands = [.. Workload.Transitions(Steps, keys: 1).Select(Workload.Sales)];
    private readonly double[] _means =
    [
        .. Enumerable.Range(1, Alternatives).Select(i => MeansStart + (i * MeansSpacing)),
    ];
    private Controller _controller;
    private ScalarGlr _scalar;

    [Params(NoWindow, LongWindow)]
    public int Window { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var possibleDemands = Enumerable.Range(0, Workload.NominalStock + 1);
        _scalar = new ScalarGlr([.. possibleDemands.Select(LogRatios)], Window);
        _controller = CreateScenario().Plan().CreateController();

        var scalar = Scalar();
        var vectorised = Vectorised();
        if (Math.Abs(scalar - vectorised) > Tolerance)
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
            total += Window == NoWindow ? _scalar.Step(demand) : _scalar.WindowedStep(demand);
        }

        return total;
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public double Vectorised()
    {
        var total = 0.0;
        foreach (var demand in _demands)
        {
            _controller.Step(state: 0, action: Workload.Capacity, nextState: Workload.Capacity - demand);
            total += _controller.Statistic;
        }

        return total;
    }

    private double[] LogRatios(int demand) =>
        [.. _means.Select(mean => (demand * Math.Log(mean / Workload.NormalMean)) - (mean - Workload.NormalMean))];

    private Scenario CreateScenario() =>
        Workload.Paper with
        {
            Regimes =
            [
                .. _means.Prepend(Workload.NormalMean).Select(mean => new Regime($"{mean}", Demand.Poisson(mean))),
            ],
            Controller = new()
            {
                Detector = DetectorType.Glr,
                Window = Window == NoWindow ? null : Window,
                ProbeThreshold = 3,
                AlarmThreshold = Workload.StatisticCeiling,
            },
        };

    /// <summary>
    /// The algorithms of GlrDetector and WindowedDetector, which explain them, with the single-instruction maximum.
    /// Arrays are read into locals before each loop, so that the baseline is as fast as scalar code can fairly be.
    /// </summary>
    private sealed class ScalarGlr(double[][] logRatiosByDemand, int window)
    {
        private readonly double[] _sums = new double[Alternatives];
        private readonly double[] _blockCusums = new double[Alternatives];
        private readonly long[] _startSteps = new long[Alternatives];
        private readonly int[] _blockDemands = new int[window + 1];
        private readonly double[][] _bestSuffixes = [.. Enumerable.Range(0, window + 1).Select(_ => NoSuffixes())];
        private long _step;

        public double Step(int demand)
        {
            _step++;
            var step = _step;
            var terms = logRatiosByDemand[demand];
            var sums = _sums;
            var startSteps = _startSteps;
            var largest = double.NegativeInfinity;
            for (var i = 0; i < terms.Length; i++)
            {
                startSteps[i] = sums[i] > 0 ? startSteps[i] : step;
                var sum = double.MaxNative(sums[i], 0) + terms[i];
                sums[i] = sum;
                largest = double.MaxNative(largest, sum);
            }

            return largest;
        }

        public double WindowedStep(int demand)
        {
            var place = (int)(_step % _blockDemands.Length);
            _step++;
            _blockDemands[place] = demand;
            var terms = logRatiosByDemand[demand];
            var suffixes = _bestSuffixes[place];
            var sums = _sums;
            var cusums = _blockCusums;
            var largest = double.NegativeInfinity;
            for (var i = 0; i < terms.Length; i++)
            {
                var cusum = double.MaxNative(cusums[i], 0) + terms[i];
                cusums[i] = cusum;
                var sum = sums[i] + terms[i];
                sums[i] = sum;
                largest = double.MaxNative(largest, double.MaxNative(cusum, suffixes[i] + sum));
            }

            if (place == window)
            {
                CloseBlock();
            }

            return largest;
        }

        private static double[] NoSuffixes() => [.. Enumerable.Repeat(double.NegativeInfinity, Alternatives)];

        private void CloseBlock()
        {
            var sumsToEnd = _sums;
            Array.Clear(sumsToEnd);
            for (var place = window; place > 0; place--)
            {
                var bestFromHere = _bestSuffixes[place - 1];
                var bestAfterHere = _bestSuffixes[place];
                var terms = logRatiosByDemand[_blockDemands[place]];
                for (var i = 0; i < bestFromHere.Length; i++)
                {
                    var sum = sumsToEnd[i] + terms[i];
                    sumsToEnd[i] = sum;
                    bestFromHere[i] = double.MaxNative(bestAfterHere[i], sum);
                }
            }

            Array.Clear(_sums);
            Array.Clear(_blockCusums);
        }
    }
}
