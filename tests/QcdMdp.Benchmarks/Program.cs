using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using QcdMdp.Benchmarks;

// With no arguments everything runs. Otherwise: the names of some classes, such as Step, Glr or Latency.
bool Wanted(string name) =>
    args.Length == 0 || args.Any(wanted => name.StartsWith(wanted, StringComparison.OrdinalIgnoreCase));

var job = Job
    .Default.WithWarmupCount(3)
    .WithIterationCount(8)
    .WithToolchain(new InProcessEmitToolchain(TimeSpan.FromMinutes(20), logOutput: false));
var config = DefaultConfig
    .Instance.AddJob(job)
    .AddDiagnoser(MemoryDiagnoser.Default)
    .HideColumns("Error", "RatioSD", "Gen0", "Gen1", "Gen2", "Alloc Ratio");
if (args is [Child.Flag, var name])
{
    if (name == nameof(Latency))
    {
        await Latency.ReportAsync();
    }
    else if (name == nameof(Footprint))
    {
        Footprint.Report();
    }
    else if (
        BenchmarkRunner
            .Run(typeof(Child).Assembly.GetType($"QcdMdp.Benchmarks.{name}"), config)
            .Reports.Any(report => !report.Success)
    )
    {
        return 1;
    }
    return 0;
}

string[] all =
[
    nameof(StepBenchmarks),
    nameof(OperatorBenchmarks),
    nameof(GlrBenchmarks),
    nameof(OptimumBenchmarks),
    nameof(ReplayBenchmarks),
    nameof(ParallelBenchmarks),
    nameof(WorkerBenchmarks),
    nameof(Footprint),
    nameof(Latency),
];
return all.Where(Wanted).Select(Child.Run).DefaultIfEmpty(2).Max();
