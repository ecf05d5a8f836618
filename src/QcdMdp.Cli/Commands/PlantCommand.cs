using System.CommandLine;
using System.Reactive.Linq;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using QcdMdp.Cli.Replay;
using QcdMdp.Cli.Terminal;
using QcdMdp.Hosting;
using QcdMdp.Nats;
using QcdMdp.RabbitMq;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Cli.Commands;

/// <summary>The simulated plants as a process of their own, on the far side of the broker from a worker.</summary>
internal sealed class PlantCommand : CommandWithExample
{
    private readonly SettingFlags _settings;

    public PlantCommand()
        : base(
            "plant",
            "Runs simulated plants over a broker, for a worker on the same broker to answer.",
            "--items 10 --change-at 60"
        )
    {
        _settings = new(this);
        _settings.AddPlants();
        _settings.AddBrokers();
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static async Task ShowAsync(WorkerSetup setup, Broker broker)
    {
        var view = new RunView(setup);
        var interval = TimeSpan.FromMilliseconds(setup.Options.Interval ?? RunView.MillisecondsPerStep);
        await DriveAsync(setup.Scenario, setup.Simulation with { Interval = interval }, broker, view.Show);
        view.Summarise();
    }

    private static async Task PrintAsync(WorkerSetup setup, Broker broker)
    {
        using var lines = new DecisionWriter(StandardOutput.Open(), DecisionFormat.Jsonl);
        void Print(SimulatedStep step)
        {
            lines.Write(step.Decision, time: null);
            lines.Flush();
        }

        await DriveAsync(setup.Scenario, setup.Simulation, broker, Print);
    }

    private static async Task DriveAsync(
        Scenario scenario,
        SimulationOptions plants,
        Broker broker,
        Action<SimulatedStep> onStep
    )
    {
        await Console.Error.WriteLineAsync(
            $"Sending to {broker.Address}. The plants move once a worker answers: qcdmdp run --source {broker.Name}"
        );
        await SimulatedFeed.Drive(scenario, broker.Exchange, plants).ForEachAsync(onStep);
    }

    private static Broker BrokerNamed(string name, IServiceProvider services)
    {
        if (name == RabbitMqBroker.SourceName)
        {
            var rabbitMq = services.GetRequiredService<RabbitMqBroker>();
            return new(name, rabbitMq.Address, rabbitMq.Exchange);
        }

        var nats = services.GetRequiredService<NatsBroker>();
        return new(name, nats.Address, nats.Exchange);
    }

    // The host is never started. It only reads and checks the settings as the worker's does.
    private async Task RunAsync(ParseResult parsed)
    {
        var builder = WorkerHost.CreateBuilder(_settings, parsed);
        using var host = builder.Build();
        try
        {
            var setup = host.Services.GetRequiredService<WorkerSetup>();
            var broker = BrokerNamed(WorkerHost.BrokerIn(builder.Configuration), host.Services);
            await (Console.IsOutputRedirected ? PrintAsync(setup, broker) : ShowAsync(setup, broker));
        }
        catch (OptionsValidationException refusal)
        {
            throw _settings.NameTheFlags(refusal, parsed);
        }
    }

    private sealed record Broker(
        string Name,
        string Address,
        Func<IObservable<Observation>, IObservable<Decision>> Exchange
    );
}
