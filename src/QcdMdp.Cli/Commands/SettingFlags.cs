using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.FileProviders;
using Microsoft.Extensions.FileProviders.Physical;
using Microsoft.Extensions.Options;

namespace QcdMdp.Cli.Commands;

/// <summary>
/// Flags that are also settings. Later sources win: the program's appsettings.json, a settings file, the environment,
/// the flags.
/// </summary>
internal sealed class SettingFlags
{
    private readonly CommandWithExample _command;
    private readonly Option<string?> _file;
    private readonly List<(Option<string?> Flag, string Setting)> _flags = [];

    /// <summary>Adds the flag for a file of settings.</summary>
    public SettingFlags(CommandWithExample command)
    {
        _command = command;
        _file = command.Flag<string?>(
            "--settings",
            "A JSON file of settings, laid over the program's appsettings.json",
            "FILE"
        );
    }

    /// <summary>Adds the flags that the worker and the stand-alone plant share.</summary>
    public void AddPlants()
    {
        Add("--scenario", "Scenario", "FILE", "The scenario");
        Add("--items", "Items", "N", "Simulated plants (default 1)");
        Add(
            "--steps",
            "Steps",
            "N",
            "Transitions of each simulated plant; 0 for no end (default 200, or all of the recorded demand)"
        );
        Add("--interval", "Interval", "MS", "Milliseconds between simulated steps (default 50 on a terminal, else 0)");
        Add("--seed", "Seed", "N", "Fixes the simulation's luck");
        Add(
            "--change-at",
            "ChangeAt",
            "STEPS",
            "When the simulated regime changes: 60, or 60:surge,120:normal, or never (default: at random)"
        );
        Add("--demand", "Demand", "FILE", "A log whose demand drives the simulated plants, from empty stock");
    }

    /// <summary>Adds the flags that choose a broker, and those that say where each is.</summary>
    public void AddBrokers(
        string sources = "nats|rabbitmq",
        string help = "The broker (default nats, or rabbitmq if its URL is given)"
    )
    {
        Add("--source", "Source", sources, help);
        AddNats();
        Add("--rabbitmq-url", "RabbitMq:Url", "URL", "RabbitMQ (default amqp://127.0.0.1:5672)");
        Add(
            "--rabbitmq-prefix",
            "RabbitMq:Prefix",
            "NAME",
            "Starts the name of every exchange and queue (default qcdmdp)"
        );
    }

    public void AddNats()
    {
        Add("--nats-url", "Nats:Url", "URL", "NATS (default nats://127.0.0.1:4222)");
        Add("--nats-prefix", "Nats:Prefix", "NAME", "Starts the name of every subject and stream (default qcdmdp)");
        Add("--nats-replicas", "Nats:Replicas", "N", "The copies that the broker keeps of each stream it is to create");
    }

    public void Add(string flag, string setting, string valueName, string help) =>
        _flags.Add((_command.Flag<string?>(flag, help, valueName), $"QcdMdp:{setting}"));

    public void Configure(IConfigurationBuilder configuration, ParseResult parsed)
    {
        var file = parsed.GetValue(_file);
        if (file is not null && !File.Exists(file))
        {
            throw new UsageException(
                $"--settings is {MessageText.Quote(file)}, but there is no such file. Check the path."
            );
        }

        AddFileIfPresent(configuration, Path.Combine(AppContext.BaseDirectory, "appsettings.json"));
        AddFileIfPresent(configuration, file);
        configuration.AddEnvironmentVariables();
        configuration.AddInMemoryCollection(
            Given(parsed).Select(given => KeyValuePair.Create(given.Setting, parsed.GetValue(given.Flag)))
        );
    }

    /// <summary>Names the flag in each problem that came from one.</summary>
    public UsageException NameTheFlags(OptionsValidationException refusal, ParseResult parsed) =>
        new(refusal.Failures.Select(problem => NameTheFlag(problem, parsed)));

    private static void AddFileIfPresent(IConfigurationBuilder configuration, string? path)
    {
        if (!File.Exists(path))
        {
            return;
        }

        try
        {
            // The default provider hides files whose names start with a dot.
            var fullPath = Path.GetFullPath(path);
            var folder = new PhysicalFileProvider(Path.GetDirectoryName(fullPath)!, ExclusionFilters.None);
            configuration.AddJsonFile(folder, Path.GetFileName(fullPath), optional: false, reloadOnChange: false);
        }
        catch (Exception e) when (e is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"{e.Message} {e.GetBaseException().Message}");
        }
    }

    private string NameTheFlag(string problem, ParseResult parsed)
    {
        foreach (var (flag, setting) in Given(parsed))
        {
            if (problem.StartsWith(setting + " ", StringComparison.Ordinal))
            {
                return $"{flag.Name} ({setting}){problem[setting.Length..]}";
            }
        }

        return problem;
    }

    private IEnumerable<(Option<string?> Flag, string Setting)> Given(ParseResult parsed) =>
        _flags.Where(entry => parsed.GetValue(entry.Flag) is not null);
}
