using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Reflection;
using System.Text;

namespace QcdMdp.Testing;

/// <summary>A process that a test started, with all it has printed. Disposing it ends it.</summary>
internal sealed class Running : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();

    public Running(
        string program,
        IEnumerable<string> arguments,
        string folder = null,
        params (string Name, string Value)[] environment
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? Repository.File("."),
        };
        start.StandardOutputEncoding = Encoding.UTF8;
        start.StandardErrorEncoding = Encoding.UTF8;
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }
        _process = Process.Start(start);
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>The program as this build made it.</summary>
    public static string Program { get; } =
        Repository.File(
            $"src/QcdMdp.Cli/bin/{typeof(Running).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration}/net10.0/qcdmdp-cli.dll"
        );

    public string Output => Read(_output);

    public string Error => Read(_error);

    public StreamWriter Input => _process.StandardInput;

    public int ExitCode => _process.ExitCode;

    public bool HasExited => _process.HasExited;

    public static Running Qcdmdp(params string[] arguments) => new("dotnet", [Program, .. arguments]);

    /// <summary>Runs the program to its end, and checks its exit code and that it printed no stack trace.</summary>
    public static async Task<Running> QcdmdpAsync(int exitCode, params string[] arguments) =>
        await Qcdmdp(arguments).EndsAsync(exitCode);

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>A program on the path. Without it the test is skipped, unless QCDMDP_REQUIRE_TOOLS is set.</summary>
    public static string Tool(string name)
    {
        var path = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(
            path is null && Environment.GetEnvironmentVariable("QCDMDP_REQUIRE_TOOLS") is null,
            $"{name} is not installed."
        );
        return path ?? throw new FileNotFoundException($"{name} is not installed.");
    }

    public async Task<Running> EndsAsync(int exitCode, bool closeInput = true)
    {
        if (closeInput)
        {
            Input.Close();
        }
        await _process
            .WaitForExitAsync()
            .WaitAsync(TimeSpan.FromMinutes(1))
            .ContinueWith(_ => { }, TaskScheduler.Default);
        var code = HasExited ? (int?)ExitCode : null;
        Kill();
        Assert.True(code == exitCode, $"Exit code {code}: {Error}");
        Assert.False(
            Error.Contains("   at "),
            $"A stack trace: {Error.Split('\n').FirstOrDefault(line => line.Contains("   at "))}"
        );
        return this;
    }

    public Task SaysAsync(string text) =>
        Eventually.Holds(() =>
            Error.Contains(text)
            || (HasExited ? throw new InvalidOperationException($"It ended without '{text}': {Error}") : false)
        );

    public void Signal(string name)
    {
        using var kill = Process.Start(Tool("sh"), ["-c", $"kill -{name} {_process.Id}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{_process.StartInfo.FileName} {_process.Id} ended its log with:\n{string.Join('\n', Error.Split('\n').Where(line => !line.Contains("changed to")).TakeLast(8))}"
        );
    }

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
