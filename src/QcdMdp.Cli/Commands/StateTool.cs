using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using QcdMdp.Hosting.State;

namespace QcdMdp.Cli.Commands;

/// <summary>
/// A command under <c>state</c>. It finds the state as the worker would, from flags or from its settings.
/// </summary>
internal abstract class StateTool : CommandWithExample
{
    /// <summary>A worker looks for requests every second, so ten seconds of these mean that none is at work.</summary>
    private const int Looks = 50;

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.2);

    private readonly SettingFlags _settings;

    protected StateTool(string name, string description, string example)
        : base(name, description, example)
    {
        _settings = new(this);
        _settings.Add("--state", "State", "DIR", "The worker's state folder");
        _settings.Add("--redis", "Cluster:Redis", "HOST:PORT", "The cluster's Redis");
        SetAction(RunAsync);
    }

    protected SettingFlags Settings => _settings;

    protected abstract Task RunAsync(ParseResult parsed, Places places, CancellationToken cancellationToken);

    /// <summary>Leaves a request in the store, and waits a while for the worker to carry it out.</summary>
    /// <returns>False if it is still waiting.</returns>
    protected static async Task<bool> AskWorkerAsync(
        Places places,
        StateRequest request,
        CancellationToken cancellationToken
    )
    {
        await places.TheOne.RequestAsync(request, cancellationToken);
        for (var look = 0; look < Looks && places.Folder?.IsInUse != false; look++)
        {
            await Task.Delay(LookInterval, cancellationToken);
            if (!await places.TheOne.IsWaitingAsync(request, cancellationToken))
            {
                return true;
            }
        }

        return false;
    }

    // The host is never started. It only reads the settings as the worker's does.
    private async Task RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var builder = WorkerHost.CreateBuilder(_settings, parsed);
        using var host = builder.Build();
        var settings = new SettingsReader(builder.Configuration, host.Services);
        var folder = settings.FullPath("State") is { } path ? new StateFolder(path) : null;
        var redis = string.IsNullOrWhiteSpace(builder.Configuration["QcdMdp:Cluster:Redis"])
            ? null
            : host.Services.GetRequiredService<IStateArchive>();
        try
        {
            await RunAsync(
                parsed,
                new Places(folder, redis, host) { ScenarioPath = settings.FullPath("Scenario") },
                cancellationToken
            );
        }
        catch (OptionsValidationException refusal)
        {
            throw _settings.NameTheFlags(refusal, parsed);
        }
    }

    /// <summary>Those that the settings name.</summary>
    protected sealed record Places(StateFolder? Folder, IStateArchive? Redis, IHost Host)
    {
        public string? ScenarioPath { get; init; }

        public IStateArchive TheOne =>
            (Folder, Redis) switch
            {
                ({ } folder, null) => folder,
                (null, { } redis) => redis,
                (null, null) => throw new UsageException(
                    "Say where the state is: give --state, --redis or the worker's --settings."
                ),
                _ => throw new UsageException("Both a state folder and Redis are named. Give only one."),
            };
    }
}
