using System.CommandLine;
using QcdMdp.Cli.Terminal;

namespace QcdMdp.Cli.Commands;

/// <summary>Says how a log was read.</summary>
internal static class InspectCommand
{
    public static Command Create()
    {
        var command = new CommandWithExample(
            "inspect",
            "Says how a log is read: its layout, items, periods, units and every rule applied.",
            "config/logs/ledger.csv"
        );
        var json = command.Flag<bool>("--json", "Print JSON");
        var flags = new LogFlags(command);
        command.SetAction(parsed =>
        {
            using var progress = new ProgressBar("Reading");
            using var log = flags.Open(parsed, progress);

            // Transitions are only counted, so a file of any length is read in flat memory.
            _ = log.HasStock ? log.Observations().LongCount() : log.Series().Count;
            progress.Dispose();
            if (parsed.GetValue(json))
            {
                Json.Print(log.Summary);
            }
            else
            {
                LogView.Describe(Screen.Out, log.Summary);
            }
        });
        return command;
    }
}
