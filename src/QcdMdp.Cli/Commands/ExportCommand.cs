using System.CommandLine;
using QcdMdp.Files;

namespace QcdMdp.Cli.Commands;

/// <summary>Writes a scenario as POMDPX.</summary>
internal sealed class ExportCommand : CommandWithExample
{
    private readonly Argument<string> _path = new("SCENARIO") { Description = "The scenario file" };

    public ExportCommand()
        : base(
            "export",
            "Prints a scenario as POMDPX, to check the optimum with SARSOP.",
            "config/paper/n20-p100.json > n20-p100.pomdpx"
        )
    {
        Arguments.Add(_path);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var scenario = Scenario.Load(parsed.GetRequiredValue(_path));
        using var writer = new StreamWriter(StandardOutput.Open());
        Pomdpx.Write(scenario, writer);
    }
}
