using System.CommandLine;
using QcdMdp.Cli.Terminal;

namespace QcdMdp.Cli.Commands;

/// <summary>Solves a scenario once, and writes the plan.</summary>
internal sealed class PlanCommand : CommandWithExample
{
    private readonly Argument<string> _path = new("SCENARIO") { Description = "The scenario file" };
    private readonly Option<string?> _output;

    public PlanCommand()
        : base(
            "plan",
            "Solves a scenario and writes the plan, for run --plan and Plan.Load.",
            "config/paper/n20-p100.json --out n20-p100.plan"
        )
    {
        Arguments.Add(_path);
        _output = Flag<string?>("--out", "The plan file to write", "FILE");
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(_path);
        var output = OutputFile.For(_output, parsed, [path])
            ?? throw new UsageException("--out is missing. Name the plan file to write, such as --out shop.plan.");
        var scenario = Scenario.Load(path);
        using var progress = new ProgressBar(MessageText.OneLine(Path.GetFileName(path)));
        var plan = scenario.Plan(progress);
        output.Write(plan.Save);
        ProgressBar.Clear();
        foreach (var note in plan.Notes)
        {
            ProgressBar.WriteLine(note);
        }
    }
}
