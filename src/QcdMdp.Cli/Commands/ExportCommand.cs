using System.CommandLine;
using QcdMdp.Files;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Cli.Commands;

/// <summary>Writes a scenario as POMDPX.</summary>
internal static class ExportCommand
{
    public static Command Create()
    {
        var command = new CommandWithExample(
            "export",
            "Prints a scenario as POMDPX, to check the optimum with SARSOP.",
            "config/paper/n20-p100.json > n20-p100.pomdpx"
        );
        var path = new Argument<string>("SCENARIO") { Description = "The scenario file" };
        command.Arguments.Add(path);
        command.SetAction(parsed =>
        {
            var scenario = Scenario.Load(parsed.GetRequiredValue(path));
            using var writer = new StreamWriter(StandardOutput.Open());
            Pomdpx.Write(scenario, writer);
        });
        return command;
    }
}
