using Microsoft.Extensions.Options;
using QcdMdp.Logs;
using QcdMdp.Streaming;

namespace QcdMdp.Cli;

/// <summary>Turns an exception into lines on standard error and an exit code: 2 for bad arguments, settings or files, else 1.</summary>
internal static class Failure
{
    public static (int Code, string Text) Explain(Exception e) =>
        e switch
        {
            AggregateException { InnerException: { } cause } => Explain(cause),
            OptionsValidationException settings => (2, string.Join('\n', settings.Failures)),
            UsageException or ScenarioException or LogException or StateException => (2, e.Message),
            IOException or UnauthorizedAccessException => (1, e.Message),
            _ => (1, $"This is a fault in qcdmdp, not in your input: {e}"),
        };

    public static int Report(Exception e)
    {
        var (code, text) = Explain(e);
        foreach (var line in text.Split('\n'))
        {
            Console.Error.WriteLine($"qcdmdp: {line.TrimEnd()}");
        }
        return code;
    }
}
