using System.CommandLine;
using System.Reactive.Linq;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using QcdMdp.Cli.Terminal;
using QcdMdp.Hosting.Settings;
using QcdMdp.Hosting.Transport;
using QcdMdp.Nats;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Cli.Commands;

/// <summary>The simulated plants as a process of their own, on the far side of the broker from a worker.</summary>
internal static class PlantCommand
{
    public static Command Create()
    {
        var command = new CommandWithExample(
            "plant",
            "Runs simulated plants over NATS, for a worker started with --source nats to answer.",
            "--items 10 --change-at 60"
        );
        var flags = new SettingFlags(command);
        command.SetAction(
            async (parsed, _) =>
            {
                using var host = RunCommand.Builder(parsed, flags).Build();
                try
                {
                    await RunAsync(
                        host.Services.GetRequiredService<WorkerSetup>(),
                        host.Services.GetRequiredService<NatsSettings>()
                    );
                }
                catch (OptionsValidationException e)
                {
                    throw flags.Reworded(e, parsed);
                }
            }
        );
        return command;
    }

    private static async Task RunAsync(WorkerSetup setup, NatsSettings broker)
    {
        var view = Console.IsOutputRedirected ? null : new RunView(setup);
        var options = setup.Simulation with
        {
            Interval = setup.Settings.Interval ?? (view is null ? default : RunView.Pace),
        };
        using var lines = new Replay.DecisionWriter(StandardOutput.Open(), Replay.DecisionFormat.Jsonl);
        await Console.Error.WriteLineAsync(
            $"Sending to {broker.Address}. The plants move once a worker answers: qcdmdp run --source nats"
        );
        await SimulatedFeed
            .Drive(setup.Scenario, observations => BrokerPipeline.Through(observations, broker), options)
            .ForEachAsync(step =>
            {
                view?.Show(step);
                if (view is not null)
                {
                    return;
                }
                lines.Write(step.Decision, null);
                lines.Flush();
            });
        view?.Summarise();
    }
}
