using System.CommandLine;
using System.CommandLine.Parsing;
using QcdMdp.Cli;
using QcdMdp.Cli.Commands;

var root = new Command(
    "qcdmdp",
    "Keeps making good decisions when the world changes: acts for the present regime, probes when a change is suspected, switches when sure."
)
{
    RunCommand.Create(),
    ReplayCommand.Create(),
    EvaluateCommand.Create(),
    InspectCommand.Create(),
    BacktestCommand.Create(),
    PlantCommand.Create(),
    ExportCommand.Create(),
    SamplesCommand.Create(),
    Help.Option(),
    new VersionOption(),
};

var parsed = CommandLineParser.Parse(root, args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
try
{
    // The worker's host answers Ctrl+C and SIGTERM itself.
    return parsed.Action is System.CommandLine.Invocation.ParseErrorAction
        ? throw new UsageException([.. parsed.Errors.Select(error => error.Message), Help.Pointer(parsed)])
        : await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (Exception e)
{
    return Failure.Report(e);
}
