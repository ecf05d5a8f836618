using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using OpenTelemetry.Metrics;
using QcdMdp.Hosting.Settings;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>The read-only HTTP endpoints. They have a server of their own, so they never mix with those of a host that embeds the worker.</summary>
internal sealed class StatusServer(
    WorkerSetup setup,
    WorkerMonitor monitor,
    RecentActivity activity,
    ILogger<Worker> logger
) : IHostedService, IAsyncDisposable
{
    private WebApplication? _app;

    public string Url => _app!.Urls.Single();

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(setup.Settings.Http!));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, InnerLifetime>();
        builder
            .Services.AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter(WorkerMonitor.MeterName).AddPrometheusExporter());
        _app = builder.Build();
        _app.Use(Guard);
        _app.MapPrometheusScrapingEndpoint();
        _app.MapGet("/health/live", () =>
            monitor.Health.Live ? Results.Text("live") : Results.Text("failed", statusCode: 503)
        );
        _app.MapGet("/health/ready", () =>
            Problems() is [_, ..] problems
                ? Results.Text(string.Join('\n', problems), statusCode: 503)
                : Results.Text("ready")
        );
        _app.MapGet("/status", Status);
        foreach (
            var (route, file, type) in new[]
            {
                ("/", "status.html", "html"),
                ("/page.css", "page.css", "css"),
                ("/chart.js", "chart.js", "javascript"),
                ("/status.js", "status.js", "javascript"),
            }
        )
        {
            _app.MapGet(route, () => Results.Text(PageAssets.Read(file), $"text/{type}; charset=utf-8"));
        }
        try
        {
            await _app.StartAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception e) when (e is IOException or System.Net.Sockets.SocketException)
        {
            throw new OptionsValidationException(
                SettingsReader.Root,
                typeof(WorkerSettings),
                [$"QcdMdp:Http is {setup.Settings.Http}, which cannot be served: {e.Message} Choose another."]
            );
        }

        var url = Url;
        logger.Serving(url);
    }

    public Task StopAsync(CancellationToken cancellationToken) =>
        _app?.StopAsync(cancellationToken) ?? Task.CompletedTask;

    public ValueTask DisposeAsync() => _app?.DisposeAsync() ?? default;

    private string[] Problems() =>
        monitor.Health.Problems.ToArray() is [_, ..] problems ? problems
        : !monitor.Health.Live ? ["The worker has failed."]
        : monitor.Running == 0 ? ["The source is not open."]
        : [];

    // On loopback only loopback names are served, so that a web site cannot reach the page by pointing its own name here.
    private Task Guard(HttpContext context, RequestDelegate next)
    {
        var host = context.Request.Host.Host;
        if (
            IPAddress.IsLoopback(setup.Settings.Http!.Address)
            && host != "localhost"
            && !(IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address))
        )
        {
            return Results.Text("Use localhost or 127.0.0.1.", statusCode: 400).ExecuteAsync(context);
        }
        context.Response.Headers.ContentSecurityPolicy = "default-src 'self'; img-src data:";
        context.Response.Headers.CacheControl = "no-store";
        return next(context);
    }

    private IResult Status(string? key)
    {
        var (alarms, shown, history) = activity.Read(
            key is { Length: > 0 and <= ObservationRules.MaxKeyLength } ? key : null
        );
        var plan = setup.Plan.For(shown ?? "");
        return Results.Json(
            new
            {
                Problems = Problems(),
                monitor.Steps,
                monitor.Rejects,
                monitor.Alarms,
                monitor.Lag,
                Keys = Enum.GetValues<Mode>().ToDictionary(MessageText.KebabCase, monitor.Keys),
                RecentAlarms = alarms.Select(alarm => new
                {
                    alarm.Key,
                    alarm.Step,
                    alarm.ChangedAt,
                    alarm.Regime,
                    alarm.LevelBefore,
                    alarm.LevelAfter,
                }),
                Key = shown,
                Trace = new KeyTrace(plan, history),
            }
        );
    }
}
