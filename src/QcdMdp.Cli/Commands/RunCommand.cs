using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.WindowsServices;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using QcdMdp.Cli.Terminal;
using QcdMdp.Hosting;

namespace QcdMdp.Cli.Commands;

/// <summary>The worker, in a terminal, a pipe, systemd or a Windows service.</summary>
internal sealed partial class RunCommand : CommandWithExample
{
    private readonly SettingFlags _settings;

    public RunCommand()
        : base(
            "run",
            "Runs the worker. Decisions are JSON Lines when output is redirected.",
            "--steps 120 --change-at 60"
        )
    {
        _settings = new(this);
        _settings.AddPlants();
        _settings.Add("--plan", "Plan", "FILE", "A plan that qcdmdp plan has solved, in place of the scenario");
        _settings.AddBrokers("simulated|stdin|nats|rabbitmq", "Where observations come from");
        _settings.Add("--state", "State", "DIR", "A folder in which every key's state survives a crash");
        _settings.Add(
            "--period",
            "Period",
            "day|week|month|HH:MM:SS",
            "Reads events in place of observations, and decides once in each such period"
        );
        _settings.Add(
            "--time-zone",
            "TimeZone",
            "NAME",
            "Whose clock starts a period, such as Europe/Paris (default UTC)"
        );
        _settings.Add("--day-starts", "DayStarts", "HH:MM", "When a trading day begins, if sales go on past midnight");
        _settings.Add("--lateness", "Lateness", "HH:MM:SS", "How long after its end a period still takes events");
        _settings.Add(
            "--retire-after",
            "RetireAfter",
            "N",
            "Forgets a key that has had no stock and no event for N periods"
        );
        _settings.Add("--history", "History", "LOG", "Past sales, from which each key that has no state starts");
        _settings.Add(
            "--http",
            "Http",
            "PORT",
            "Serves the status page, metrics and health on this loopback port, or on ADDRESS:PORT"
        );
        _settings.Add(
            "--redis",
            "Cluster:Redis",
            "HOST:PORT",
            "Joins the cluster whose membership and state are in this Redis"
        );
        _settings.Add(
            "--cluster-port",
            "Cluster:Port",
            "PORT",
            "The port on which other workers reach this one (default 11111)"
        );
        SetAction((parsed, _) => RunAsync(parsed));
    }

    // Only simulated plants have a true regime to show beside the decisions.
    private static bool IsWatchedByAPerson(HostApplicationBuilder builder)
    {
        var source = builder.Configuration["QcdMdp:Source"]?.Trim();
        var isSimulated =
            string.IsNullOrEmpty(source)
            || source.Equals(QcdMdpOptions.SimulatedSource, StringComparison.OrdinalIgnoreCase);
        var isService = ServiceManager.IsListening || WindowsServiceHelpers.IsWindowsService();
        return isSimulated && !isService && !Console.IsOutputRedirected;
    }

    // Windows restarts a service only if the service's own exit code is not 0.
    private static void TellServiceManager(IHost host)
    {
        var lifetime = host.Services.GetRequiredService<IHostLifetime>();
        if (OperatingSystem.IsWindows() && lifetime is WindowsServiceLifetime service)
        {
            service.ExitCode = Environment.ExitCode;
        }
    }

    // A Windows service has no standard error, so the Event Log must have the reason.
    private static async Task FailAsServiceAsync(IHost host, Exception failure)
    {
        var (exitCode, reason) = Failure.Explain(failure);
        Environment.ExitCode = exitCode;
        LogFailure(host.Services.GetRequiredService<ILoggerFactory>().CreateLogger("QcdMdp.Hosting.Worker"), reason);
        await host.StopAsync();
    }

    /// <summary>The event that the worker logs for a later failure, so that one alert catches both.</summary>
    [LoggerMessage(4, LogLevel.Critical, "The worker has failed: {Reason}", EventName = "Failed")]
    private static partial void LogFailure(ILogger logger, string reason);

    private async Task<int> RunAsync(ParseResult parsed)
    {
        if (parsed.GetValue<string?>("--plan") is not null && parsed.GetValue<string?>("--scenario") is not null)
        {
            throw new UsageException("--plan holds its own scenario. Give either it or --scenario.");
        }

        var builder = WorkerHost.CreateBuilder(_settings, parsed);
        ServiceManager.AddTo(builder);
        TraceExport.AddTo(builder);
        builder.Services.AddWindowsService(service => service.ServiceName = "qcdmdp");
        if (IsWatchedByAPerson(builder))
        {
            WatchedRun.AddTo(builder);
        }

        using var host = builder.Build();
        var stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        stopping.Register(() => TellServiceManager(host));
        try
        {
            await host.StartAsync();
            await host.WaitForShutdownAsync();
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // Stopped while still planning.
        }
        catch (Exception e) when (WindowsServiceHelpers.IsWindowsService())
        {
            await FailAsServiceAsync(host, e);
        }
        catch (OptionsValidationException refusal)
        {
            throw _settings.NameTheFlags(refusal, parsed);
        }

        return Environment.ExitCode;
    }
}
