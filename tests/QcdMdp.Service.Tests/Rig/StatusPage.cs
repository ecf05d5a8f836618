using System.Net;

namespace QcdMdp.Service.Tests.Rig;

/// <summary>A port for a worker's <c>--http</c>, and a client of it.</summary>
internal sealed class StatusPage : IDisposable
{
    private readonly HttpClient _http = new(new HttpClientHandler { UseProxy = false });
    private readonly int _port = Ports.Next();

    public string[] Arguments => ["--http", $"{_port}"];

    public Task<string> GetAsync(string path) => _http.GetStringAsync($"http://127.0.0.1:{_port}{path}");

    public Task ReadyAsync(Running worker) => ReadinessAsync(worker, HttpStatusCode.OK);

    public Task NotReadyAsync(Running worker) => ReadinessAsync(worker, HttpStatusCode.ServiceUnavailable);

    public void Dispose() => _http.Dispose();

    private async Task ReadinessAsync(Running worker, HttpStatusCode status)
    {
        await worker.SaysAsync("status page");
        await Eventually.Holds(
            async () => (await _http.GetAsync($"http://127.0.0.1:{_port}/health/ready")).StatusCode == status,
            $"readiness is {status}"
        );
    }
}
