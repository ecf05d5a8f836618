using System.Net;
using System.Net.Sockets;

namespace QcdMdp.Service.Tests.Rig;

/// <summary>
/// One loopback address in front of a server. Changing the server leaves open connections where they are.
/// </summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, Ports.Next());
    private readonly CancellationTokenSource _closing = new();

    public Relay(string target)
    {
        Target = target;
        _listener.Start();
        _ = AcceptAsync();
    }

    public string Address => $"{_listener.LocalEndpoint}";

    public string Target { get; set; }

    /// <summary>May change what a client sends, as it passes.</summary>
    public Action<Memory<byte>> Tamper { get; init; }

    /// <summary>May change what the server answers, as it passes.</summary>
    public Action<Memory<byte>> TamperWithAnswer { get; init; }

    public void Dispose()
    {
        _closing.Cancel();
        _listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = CarryAsync(await _listener.AcceptTcpClientAsync(_closing.Token));
        }
    }

    private async Task CarryAsync(TcpClient client)
    {
        using var near = client;
        using var far = new TcpClient { NoDelay = true };
        near.NoDelay = true;
        await far.ConnectAsync(IPEndPoint.Parse(Target), _closing.Token);
        await Task.WhenAny(
            SendOnAsync(near.GetStream(), far.GetStream(), Tamper),
            SendOnAsync(far.GetStream(), near.GetStream(), TamperWithAnswer)
        );
    }

    private async Task SendOnAsync(NetworkStream from, NetworkStream to, Action<Memory<byte>> tamper)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReadAsync(buffer, _closing.Token) is var count and > 0)
        {
            tamper?.Invoke(buffer.AsMemory(0, count));
            await to.WriteAsync(buffer.AsMemory(0, count), _closing.Token);
        }
    }
}
