using System.Net;
using System.Net.Sockets;
using System.Reactive.Concurrency;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;
using QcdMdp.Hosting.Settings;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>
/// The read-only HTTP endpoints, where the options ask for them. They have a server of their own, so they never mix
/// with those of a host that embeds the worker.
/// </summary>
internal sealed class StatusServer(
    WorkerSetup setup,
    WorkerMonitor monitor,
    RecentActivity activity,
    ScenarioWatch scenario,
    IScheduler clock,
    ILogger<Worker> logger
) : IHostedService, IAsyncDisposable
{
    private static readonly (string Route, string Text, string Type)[] Assets =
    [
        ("/", PageAssets.Read("status.html"), "text/html"),
        ("/page.css", PageAssets.Read("page.css"), "text/css"),
        ("/chart.js", PageAssets.Drawing, "text/javascript"),
        ("/status.js", PageAssets.Read("status.js"), "text/javascript"),
    ];

    private WebApplication? _app;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (setup.Options.Http is not { } http)
        {
            return;
        }

        var endpoint = HttpAddress.Parse(http)!;
        activity.IsRecording = true;
        _app = Build(endpoint);
        try
        {
            await _app.StartAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            throw SettingsReader.Refusal(
                $"QcdMdp:Http is {endpoint}, which cannot be served: {e.Message} Choose another."
            );
        }

        var url = _app.Urls.Single();
        logger.Serving(url);
    }

    public Task StopAsync(CancellationToken cancellationToken) =>
        _app?.StopAsync(cancellationToken) ?? Task.CompletedTask;

    public ValueTask DisposeAsync() => _app?.DisposeAsync() ?? default;

    // On loopback only loopback names are served, so that a web site cannot reach the page by pointing its name here.
    private static Task Guard(HttpContext context, RequestDelegate next, IPEndPoint endpoint)
    {
        var host = context.Request.Host.Host;
        var isLoopbackName =
            host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
        if (IPAddress.IsLoopback(endpoint.Address) && !isLoopbackName)
        {
            return Results
                .Text("Use localhost or 127.0.0.1.", statusCode: StatusCodes.Status400BadRequest)
                .ExecuteAsync(context);
        }

        context.Response.Headers.ContentSecurityPolicy = "default-src 'self'; img-src data:";
        context.Response.Headers.CacheControl = "no-store";
        return next(context);
    }

    private static IResult Unavailable(string reason) =>
        Results.Text(reason, statusCode: StatusCodes.Status503ServiceUnavailable);

    private WebApplication Build(IPEndPoint endpoint)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(endpoint));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, InnerLifetime>();
        builder
            .Services.AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter(WorkerMonitor.MeterName).AddPrometheusExporter());

        var app = builder.Build();
        app.Use((context, next) => Guard(context, next, endpoint));
        app.MapPrometheusScrapingEndpoint();
        app.MapGet("/health/live", () => monitor.Health.HasFailed ? Unavailable("failed") : Results.Text("live"));
        app.MapGet("/health/ready", Readiness);
        app.MapGet("/status", StatusAsync);
        app.MapGet("/keys", KeysAsync);
        foreach (var (route, text, type) in Assets)
        {
            app.MapGet(route, () => Results.Text(text, $"{type}; charset=utf-8"));
        }

        return app;
    }

    private IResult Readiness()
    {
        var problems = monitor.ReadinessProblems();
        return problems.Length == 0 ? Results.Text("ready") : Unavailable(string.Join('\n', problems));
    }

    private async Task<IResult> KeysAsync(string? search, string? mode, CancellationToken cancellationToken)
    {
        Mode? chosen = Enum.TryParse<Mode>(mode, ignoreCase: true, out var named) ? named : null;
        return Results.Json(
            await KeySearch.FindAsync(monitor.Pipelines, search ?? "", chosen, cancellationToken).ConfigureAwait(false)
        );
    }

    private async Task<IResult> StatusAsync(string? key, CancellationToken cancellationToken)
    {
        var isKey = key is { Length: > 0 and <= ObservationRules.MaxKeyLength };
        var (alarms, shownKey, history) = activity.Read(isKey ? key : null);
        var exists = shownKey is null
            ? null
            : await KeySearch.ExistsAsync(monitor.Pipelines, shownKey, cancellationToken).ConfigureAwait(false);
        return Results.Json(
            new
            {
                Problems = monitor.ReadinessProblems(),
                ScenarioRefusal = scenario.Refusal,
                clock.Now,
                activity.LastDecided,
                EventClock = ClockSummary.Of(monitor.Pipelines, clock.Now),
                monitor.Steps,
                monitor.Rejects,
                monitor.Alarms,
                monitor.Lag,
                Keys = Enum.GetValues<Mode>().ToDictionary(MessageText.KebabCase, monitor.Keys),
                RecentAlarms = alarms.Select(recent => new
                {
                    recent.Time,
                    recent.Alarm.Key,
                    recent.Alarm.Step,
                    recent.Alarm.ChangedAt,
                    recent.Alarm.Regime,
                    recent.Alarm.LevelBefore,
                    recent.Alarm.LevelAfter,
                }),
                Key = shownKey,
                KeyExists = exists,
                Trace = new KeyTrace(setup.Plan.For(shownKey ?? ""), history),
            }
        );
    }
}
