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

// Names and not types, since .ci/beside-release builds this without the folder Newer.
string[] classNames =
[
    "StepBenchmarks",
    "OperatorBenchmarks",
    "EventBenchmarks",
    "GlrBenchmarks",
    "DrivenBenchmarks",
    "OptimumBenchmarks",
    "ReplayBenchmarks",
    "ParallelBenchmarks",
    "WorkerBenchmarks",
    "RabbitMqBenchmarks",
    "WorstStep",
    "ColdStart",
    "WarmStart",
    "Pauses",
    "PlanLoading",
    "PlanLoadingOfOptimal",
    "Footprint",
    "Latency",
    "LoneMessage",
    "Scaling",
];
var exitCodes = classNames.Where(IsWanted).Select(Child.Run);
return exitCodes.DefaultIfEmpty(NothingMatched).Max();

// With no arguments everything runs. Otherwise they are the starts of class names, such as Step, Glr or Latency.
bool IsWanted(string name) =>
    args.Length == 0 || args.Any(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase));

// A class either prints a report of its own, or is one for BenchmarkDotNet.
static async Task<int> RunInThisProcessAsync(string name)
{
    if (typeof(Child).Assembly.GetType($"QcdMdp.Benchmarks.{name}") is not { } type)
    {
        return Succeeded;
    }

    if ((type.GetMethod("Report") ?? type.GetMethod("ReportAsync")) is { } report)
    {
        await (report.Invoke(null, null) as Task ?? Task.CompletedTask);
        return Succeeded;
    }

    return BenchmarkRunner.Run(type, CreateConfig()).Reports.All(result => result.Success) ? Succeeded : Failed;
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
