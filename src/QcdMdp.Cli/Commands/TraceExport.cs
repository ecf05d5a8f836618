using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Exporter;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace QcdMdp.Cli.Commands;

/// <summary>Sends the worker's spans by OTLP, if OpenTelemetry's usual variables ask for that.</summary>
internal static class TraceExport
{
    private const string SourceName = "QcdMdp";

    public static void AddTo(HostApplicationBuilder builder)
    {
        string Setting(string name) => builder.Configuration[$"OTEL_{name}"]?.Trim().ToLowerInvariant() ?? "";

        var hasEndpoint = Setting("EXPORTER_OTLP_ENDPOINT") + Setting("EXPORTER_OTLP_TRACES_ENDPOINT") != "";
        var exporters = Setting("TRACES_EXPORTER");
        var isAsked =
            exporters == "" ? hasEndpoint : exporters.Split(',', StringSplitOptions.TrimEntries).Contains("otlp");
        if (!isAsked || Setting("SDK_DISABLED") == "true")
        {
            return;
        }

        // The variables come last, so that they can give the service another name.
        builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("qcdmdp").AddEnvironmentVariableDetector())
            .WithTracing(tracing =>
                tracing
                    .AddSource(SourceName)
                    .AddOtlpExporter(exporter => UseTraceVariables(exporter, builder.Configuration))
            );
    }

    // By itself the exporter reads only the variables that all signals share.
    private static void UseTraceVariables(OtlpExporterOptions exporter, ConfigurationManager configuration)
    {
        if (Uri.TryCreate(configuration["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"], UriKind.Absolute, out var endpoint))
        {
            exporter.Endpoint = endpoint;
        }

        exporter.Headers = configuration["OTEL_EXPORTER_OTLP_TRACES_HEADERS"] ?? exporter.Headers;
        exporter.Protocol = configuration["OTEL_EXPORTER_OTLP_TRACES_PROTOCOL"] switch
        {
            "grpc" => OtlpExportProtocol.Grpc,
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            _ => exporter.Protocol,
        };
    }
}
