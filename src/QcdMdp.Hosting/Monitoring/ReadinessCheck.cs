using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>The worker's readiness, for the health checks of a host that embeds it.</summary>
internal sealed class ReadinessCheck(WorkerMonitor monitor) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    )
    {
        var problems = monitor.ReadinessProblems();
        return Task.FromResult(
            problems.Length == 0
                ? HealthCheckResult.Healthy("ready")
                : new HealthCheckResult(context.Registration.FailureStatus, string.Join('\n', problems))
        );
    }
}
