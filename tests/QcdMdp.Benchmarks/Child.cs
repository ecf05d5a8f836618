using System.Diagnostics;

namespace QcdMdp.Benchmarks;

/// <summary>
/// Each class runs in a process of its own, so that what the JIT learned from one cannot help or harm the next.
/// </summary>
internal static class Child
{
    public const string Flag = "--child";

    public static int Run(string name)
    {
        using var child = Process.Start(Environment.ProcessPath, [Flag, name]);
        child.WaitForExit();
        return child.ExitCode;
    }
}
