using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace QcdMdp.Cli.Tests;

public class CommandLineTests
{
    [Theory]
    [InlineData("frobnicate", "frobnicate")]
    [InlineData("run --stesp 5", "--stesp")]
    [InlineData("replay config/logs/sales.csv --strickt", "Did you mean '--strict'?")]
    [InlineData("replay nowhere.csv", "nowhere.csv")]
    [InlineData("replay config/logs/sales.csv --report config/logs/sales.csv", "would be overwritten")]
    [InlineData("replay config/logs/sales.csv --scenario config/machine.json", "general MDP")]
    [InlineData("backtest config/logs/sales.csv", "--holding-cost")]
    [InlineData("backtest config/logs/sales.csv --holding-cost 1 --shortage-cost NaN", "--shortage-cost is 'NaN'")]
    [InlineData("backtest config/logs/sales.csv --holding-cost 1 --shortage-cost 9 --warm-up 500", "warm-up is 500")]
    [InlineData("evaluate config/adaptive.json", "config/adaptive.json: regimes is missing")]
    public async Task Bad_arguments_exit_two_with_the_cause(string line, string cause)
    {
        var run = await QcdmdpAsync(2, line.Split(' '));

        Assert.Contains(cause, run.Error);
        Assert.Empty(run.Output);
    }

    [Fact]
    public async Task Every_command_has_an_example_and_every_flag_is_in_the_manual()
    {
        var manual = string.Concat(Directory.GetFiles(Repository.File("docs"), "*.md").Select(File.ReadAllText));
        foreach (
            var command in new[] { "run", "replay", "evaluate", "inspect", "backtest", "plant", "export", "samples" }
        )
        {
            var help = (await QcdmdpAsync(0, command, "--help")).Output;
            Assert.Contains($"Examples:\n  qcdmdp {command} ", help);
            Assert.All(help.Split('\n').Where(line => line.StartsWith("  --", StringComparison.Ordinal)), line =>
                Assert.Contains(line.Trim().Split(' ')[0], manual)
            );
        }

        Assert.Matches(@"^\d+\.\d+\.\d+\n$", (await QcdmdpAsync(0, "--version")).Output);
    }

    [Fact]
    public async Task Evaluate_agrees_with_the_reference_on_the_shipped_scenarios()
    {
        var results = JsonNode
            .Parse((await QcdmdpAsync(0, "evaluate", "config/paper/*.json", "--json")).Output)
            .AsArray();
        var rows = JsonNode
            .Parse(File.ReadAllText(Repository.File("tests/Shared/Reference/costs.json")))
            .AsArray()
            .Take(6);

        Assert.Equal(6, results.Count);
        foreach (var row in rows)
        {
            var shelf = row["scenario"]["inventory"];
            var result = results.Single(entry =>
                ((string)entry["scenario"]).EndsWith(
                    $"n{shelf["capacity"]}-p{shelf["shortageCost"]}.json",
                    StringComparison.Ordinal
                )
            );
            double Cost(string policy) => (double)result["policies"][policy]["cost"];
            Assert.All(row["cost"].AsObject(), expected =>
                Assert.Equal((double)expected.Value, Cost(expected.Key), 0.003 * (double)expected.Value)
            );
            Assert.True(
                (double)result["lowerBound"] <= Cost("optimal")
                    && Cost("optimal") < Cost("two-threshold")
                    && Cost("two-threshold") < Cost("single-threshold")
            );
            Assert.Equal((double)row["information"]["probe"], (double)result["information"]["max"], 1e-4);
        }
    }

    [Fact]
    public async Task The_exported_pomdpx_holds_the_scenarios_tables()
    {
        var document = XDocument.Parse((await QcdmdpAsync(0, "export", "config/machine.json")).Output);
        double[] Numbers(string section, string instance, string table) =>
            [
                .. document
                    .Root.Element(section)
                    .Descendants("Entry")
                    .Single(entry => (string)entry.Element("Instance") == instance)
                    .Element(table)
                    .Value.Split(' ')
                    .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
            ];

        Assert.Equal(0.99, (double)document.Root.Element("Discount"));
        Assert.Equal([0.2, 0.8], Numbers("StateTransitionFunction", "a1 s0 r1 -", "ProbTable"), (a, b) =>
            Math.Abs(a - b) < 1e-12
        );
        Assert.Equal([-35], Numbers("RewardFunction", "a1 s0 r1", "ValueTable"));
    }
}
