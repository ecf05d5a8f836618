using Microsoft.Win32.SafeHandles;

namespace QcdMdp.Hosting.Transport;

/// <summary>Standard output as a stream that fails when its reader has gone.</summary>
internal static class StandardOutput
{
    public static Stream Open()
    {
        // The console's own stream ignores a broken pipe, which would let a worker commit decisions that nobody got.
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return Console.OpenStandardOutput();
        }
        var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        if (!direct.CanSeek)
        {
            return direct;
        }
        direct.Dispose();
        return Console.OpenStandardOutput();
    }
}
