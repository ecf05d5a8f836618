// A user's program that calls only what release 1.0 has. .ci/compatibility builds it against that release, and then
// runs it on the new packages. Each run carries on from the snapshot and the state folder of the last.
// Arguments: the folder of samples, a folder for state, and the step at which to stop.
using System.Globalization;
using System.Reactive.Linq;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using QcdMdp;
using QcdMdp.Backtesting;
using QcdMdp.Evaluation;
using QcdMdp.Logs;
using QcdMdp.Streaming;

var samples = args[0];
var stateFolder = Directory.CreateDirectory(args[1]).FullName;
var lastStep = int.Parse(args[2], CultureInfo.InvariantCulture);
var scenarioPath = Path.Combine(samples, "shop.json");
var scenario = Scenario.Load(scenarioPath);

ReplayFromSnapshot();
PriceThePolicies();
await RunTheWorkerAsync();
return Environment.ExitCode;

void ReplayFromSnapshot()
{
    var path = Path.Combine(stateFolder, "snapshot");
    var plan = scenario.Plan();
    var controllers = File.Exists(path)
        ? ControllerSet.Restore(plan, new MemoryStream(File.ReadAllBytes(path)))
        : new ControllerSet(plan);
    using var log = Log.Open([Path.Combine(samples, "logs", "transitions.jsonl")]);
    var decisions = log.Observations().Where(seen => seen.Step <= lastStep).ToObservable().Control(controllers);
    foreach (var next in decisions.ToList().Wait())
    {
        Console.WriteLine($"{next.Key} {next.Step} {next.Mode} {next.Action} {next.Statistic:R}");
    }

    using var snapshot = File.Create(path);
    controllers.Save(snapshot);
}

// The adaptive controller's advice may get better, so its cost is left out.
void PriceThePolicies()
{
    using var log = Log.Open([Path.Combine(samples, "logs", "sales.csv")]);
    var shop = Scenario.Load(Path.Combine(samples, "adaptive.json"));
    Console.WriteLine($"smoothing {Backtest.Run(log.Series(), shop).Policies["smoothing"].Cost:F1}");
    Console.WriteLine($"two-threshold {Evaluator.Evaluate(scenario).Policies["two-threshold"].Cost:F1}");
}

async Task RunTheWorkerAsync()
{
    var builder = Host.CreateEmptyApplicationBuilder(null);
    builder.Configuration.AddCommandLine([
        $"QcdMdp:Scenario={scenarioPath}",
        $"QcdMdp:State={stateFolder}",
        $"QcdMdp:Steps={lastStep}",
        "QcdMdp:Source=simulated",
        "QcdMdp:Seed=1",
        "QcdMdp:ChangeAt=40",
    ]);
    builder.Services.AddQcdMdp(builder.Configuration);
    builder.Services.AddQcdMdpNats(builder.Configuration);
    await builder.Build().RunAsync();
}
