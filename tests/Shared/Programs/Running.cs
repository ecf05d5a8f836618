using System.Diagnostics;
using System.Reflection;
using System.Text;

namespace QcdMdp.Testing;

/// <summary>A process that a test started, with all it has printed. Disposing it ends it.</summary>
internal sealed class Running : IDisposable
{
    /// <summary>How .NET begins each line of a stack trace.</summary>
    private const string StackFrameMark = "   at ";

    /// <summary>The last lines of standard error that go into the test's output.</summary>
    private const int LoggedLines = 8;

    /// <summary>It only ends a test that has hung.</summary>
    private static readonly TimeSpan ExitDeadline = TimeSpan.FromMinutes(1);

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
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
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

    /// <summary>That of this build, such as Debug.</summary>
    public static string Configuration { get; } =
        typeof(Running).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;

    /// <summary>The program as this build made it.</summary>
    public static string Program { get; } =
        Repository.File($"src/QcdMdp.Cli/bin/{Configuration}/net10.0/qcdmdp-cli.dll");

    public string Output => Read(_output);

    public string Error => Read(_error);

    public StreamWriter Input => _process.StandardInput;

    public int ExitCode => _process.ExitCode;

    public bool HasExited => _process.HasExited;

    public static Running Qcdmdp(params string[] arguments) => new("dotnet", [Program, .. arguments]);

    /// <summary>Runs the program to its end, and checks its exit code and that it printed no stack trace.</summary>
    public static async Task<Running> QcdmdpAsync(int exitCode, params string[] arguments) =>
        await Qcdmdp(arguments).EndsAsync(exitCode);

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

    /// <summary>Waits for the end, and checks the exit code and that no stack trace was printed.</summary>
    public async Task<Running> EndsAsync(int exitCode, bool closeInput = true)
    {
        if (closeInput)
        {
            Input.Close();
        }

        await WaitForEndAsync(ExitDeadline);
        int? actualCode = HasExited ? ExitCode : null;
        Kill();

        var stackFrame = Error.Split('\n').FirstOrDefault(line => line.Contains(StackFrameMark));
        Assert.True(actualCode == exitCode, $"Exit code {actualCode}: {Error}");
        Assert.False(Error.Contains(StackFrameMark), $"A stack trace: {stackFrame}");
        return this;
    }

    /// <summary>Passing the deadline does not throw, so that the test can fail with what was printed.</summary>
    public Task WaitForEndAsync(TimeSpan deadline) =>
        _process.WaitForExitAsync().WaitAsync(deadline).ContinueWith(_ => { }, TaskScheduler.Default);

    /// <summary>Waits until the text is on standard error.</summary>
    public Task SaysAsync(string text)
    {
        return Eventually.Holds(HasSaidIt, what: $"it says '{text}'");

        bool HasSaidIt()
        {
            if (Error.Contains(text))
            {
                return true;
            }

            if (HasExited)
            {
                throw new InvalidOperationException($"It ended without '{text}': {Error}");
            }

            return false;
        }
    }

    /// <summary>Stops a worker as a service manager does, and checks that it ends well.</summary>
    public async Task<Running> StopWorkerAsync()
    {
        // A process that has only just begun has no handler yet, and the signal would kill it.
        await SaysAsync("Started on the");
        Signal("TERM");
        return await EndsAsync(0);
    }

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

        // Notices of changes are many, and would crowd out the cause of a failure.
        var lastLines = Error.Split('\n').Where(line => !line.Contains("changed to")).TakeLast(LoggedLines);
        var heading = $"{_process.StartInfo.FileName} {_process.Id} ended its log with:";
        TestContext.Current.TestOutputHelper?.WriteLine($"{heading}\n{string.Join('\n', lastLines)}");
    }

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
        {
            // Null marks the end of the stream.
            if (line is not null)
            {
                text.Append(line).Append('\n');
            }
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
