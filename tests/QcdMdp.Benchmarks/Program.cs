using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using QcdMdp.Benchmarks;

const int Succeeded = 0;
const int Failed = 1;
const int NothingMatched = 2;

if (args is [Child.Flag, var className])
{
    return await RunInThisProcessAsync(className);
}

string[] classNames =
[
    nameof(StepBenchmarks),
    nameof(OperatorBenchmarks),
    nameof(EventBenchmarks),
    nameof(GlrBenchmarks),
    nameof(OptimumBenchmarks),
    nameof(ReplayBenchmarks),
    nameof(ParallelBenchmarks),
    nameof(WorkerBenchmarks),
    nameof(RabbitMqBenchmarks),
    nameof(Footprint),
    nameof(Latency),
    nameof(Scaling),
];
var exitCodes = classNames.Where(IsWanted).Select(Child.Run);
return exitCodes.DefaultIfEmpty(NothingMatched).Max();

// With no arguments everything runs. Otherwise they are the starts of class names, such as Step, Glr or Latency.
bool IsWanted(string name) =>
    args.Length == 0 || args.Any(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase));

static async Task<int> RunInThisProcessAsync(string name)
{
    switch (name)
    {
        case nameof(Latency):
            await Latency.ReportAsync();
            return Succeeded;
        case nameof(Footprint):
            Footprint.Report();
            return Succeeded;
        case nameof(Scaling):
            Scaling.Report();
            return Succeeded;
        default:
            var benchmarks = typeof(Child).Assembly.GetType($"QcdMdp.Benchmarks.{name}");
            var summary = BenchmarkRunner.Run(benchmarks, CreateConfig());
            return summary.Reports.All(report => report.Success) ? Succeeded : Failed;
    }
}

// In process, since each class already has a process of its own, and with few iterations to keep the whole run short.
static IConfig CreateConfig()
{
    var toolchain = new InProcessEmitToolchain(timeout: TimeSpan.FromMinutes(20), logOutput: false);
    var job = Job.Default.WithWarmupCount(3).WithIterationCount(8).WithToolchain(toolchain);
    return DefaultConfig
        .Instance.AddJob(job)
        .AddDiagnoser(MemoryDiagnoser.Default)
        .HideColumns("Error", "RatioSD", "Gen0", "Gen1", "Gen2", "Alloc Ratio");
}
