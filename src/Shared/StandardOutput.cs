using Microsoft.Win32.SafeHandles;

namespace QcdMdp.Shared;

/// <summary>Standard output as a stream that fails when its reader has gone.</summary>
internal static class StandardOutput
{
    private const int FileDescriptor = 1;

    public static Stream Open()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return Console.OpenStandardOutput();
        }

        // The console's own stream ignores a broken pipe, which would let a worker take decisions as delivered.
        var direct = new FileStream(
            new SafeFileHandle(FileDescriptor, ownsHandle: false),
            FileAccess.Write,
            bufferSize: 0
        );
        var isPipe = !direct.CanSeek;
        if (isPipe)
        {
            return direct;
        }

        direct.Dispose();
        return Console.OpenStandardOutput();
    }
}
