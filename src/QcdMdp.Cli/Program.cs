using System.CommandLine;
using System.CommandLine.Parsing;
using QcdMdp.Cli;
using QcdMdp.Cli.Commands;

var root = new Command(
    "qcdmdp",
    "Keeps making good decisions when the world changes: "
        + "acts for the present regime, probes when a change is suspected, switches when sure."
)
{
    new OrderCommand(),
    new RunCommand(),
    new ReplayCommand(),
    new EvaluateCommand(),
    new PlanCommand(),
    new InspectCommand(),
    new BacktestCommand(),
    new FitCommand(),
    new DetectCommand(),
    new PlantCommand(),
    new Command("state", "Shows, backs up, mends and moves the keys' durable state.")
    {
        new StateShowCommand(),
        new StateBackupCommand(),
        StateKeyCommand.Reset(),
        StateKeyCommand.Remove(),
        new StateClockCommand(),
        new StateCopyCommand(),
    },
    new RedriveCommand(),
    new ExportCommand(),
    new SamplesCommand(),
    Help.Option(),
    new VersionOption(),
};

// An argument that starts with @ is a name like any other, not a file of more arguments.
var parsed = CommandLineParser.Parse(root, args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
try
{
    if (ParseProblems.Of(parsed) is [_, ..] problems)
    {
        throw new UsageException([.. problems, Help.Pointer(parsed)]);
    }

    // The worker's host answers Ctrl+C and SIGTERM itself.
    return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (Exception e)
{
    return Failure.Report(e);
}
