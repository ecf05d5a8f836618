using System.CommandLine;
using QcdMdp.Files;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Cli.Commands;

/// <summary>Writes a scenario as POMDPX.</summary>
internal static class ExportCommand
{
    public static Command Create()
    {
        var command = new CommandWithExample("export", "Prints a scenario as POMDPX, to check the optimum with SARSOP.", "config/paper/n20-p100.json > n20-p100.pomdpx");
        var path = command.Paths("SCENARIO", "The scenario file", many: false);
        command.SetAction(parsed =>
        {
            var scenario = Scenario.Load(parsed.GetRequiredValue(path)[0]);
            using var writer = new StreamWriter(StandardOutput.Open());
            Pomdpx.Write(scenario, writer);
        });
        return command;
    }
}
