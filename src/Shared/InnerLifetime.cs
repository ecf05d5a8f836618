using Microsoft.Extensions.Hosting;

namespace QcdMdp.Shared;

/// <summary>For a host that runs inside the worker's: the outer one answers Ctrl+C and SIGTERM.</summary>
internal sealed class InnerLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
