using System.Net.NetworkInformation;

namespace QcdMdp.Testing;

/// <summary>Loopback ports for the servers that tests start.</summary>
/// <remarks>
/// They lie below those that the system gives to outgoing connections, which start at 32,768 on Linux and later on
/// Windows. So no client can take a server's port before the server has started, or while it is down.
/// </remarks>
internal static class Ports
{
    private const int First = 12_000;
    private const int Count = 20_000;

    /// <summary>More than one run of a test project uses.</summary>
    private const int ShareOfProcess = 500;

    // Test projects that run side by side start at different places.
    private static int _taken = Environment.ProcessId % (Count / ShareOfProcess) * ShareOfProcess;

    /// <summary>A port that nothing listens on, and that no other test of this process has been given.</summary>
    public static int Next()
    {
        var candidates = Enumerable.Range(0, Count).Select(_ => First + (Interlocked.Increment(ref _taken) % Count));
        return candidates.First(IsFree);
    }

    private static bool IsFree(int port)
    {
        // Binding would also show it, but a process that is being started meanwhile would hold the port for a moment.
        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        return listeners.All(listener => listener.Port != port);
    }
}
