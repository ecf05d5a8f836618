using System.Text.RegularExpressions;
using Microsoft.Extensions.Options;
using QcdMdp.Logs;
using QcdMdp.Streaming;

namespace QcdMdp.Cli;

/// <summary>Turns an exception into lines on standard error and an exit code.</summary>
internal static partial class Failure
{
    private const int FailedWhileRunning = 1;

    /// <summary>Bad arguments, settings or files.</summary>
    private const int BadInput = 2;

    public static (int ExitCode, string Text) Explain(Exception e) =>
        e switch
        {
            AggregateException { InnerException: { } cause } => Explain(cause),
            OptionsValidationException settings => (BadInput, string.Join('\n', settings.Failures)),
            UsageException or ScenarioException or LogException or StateException => (BadInput, e.Message),
            IOException or UnauthorizedAccessException => (FailedWhileRunning, e.Message),
            _ => (FailedWhileRunning, $"This is a fault in qcdmdp, not in your input: {e}"),
        };

    public static int Report(Exception e)
    {
        var (exitCode, text) = Explain(e);
        foreach (var line in Secret().Replace(text, "…").Split('\n'))
        {
            Console.Error.WriteLine($"qcdmdp: {line.TrimEnd()}");
        }

        return exitCode;
    }

    /// <summary>The credentials of a URL or a connection string, which may have been given to the wrong flag.</summary>
    [GeneratedRegex(
        @"(?<=://)[^\s']*(?=@)|(?<=://[^\s':/]*:)[^\s'@]*(?=…')|(?<=password=)[^\s']+",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Secret();
}
