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
    [InlineData("plan config/shop.json", "--out is missing")]
    [InlineData("plan config/shop.json --out config/shop.json", "would be overwritten")]
    [InlineData("run --plan config/shop.json", "does not begin as a plan file does")]
    [InlineData("run --plan nowhere.plan", "nowhere.plan cannot be read")]
    [InlineData("run --plan a.plan --scenario config/shop.json", "Give either it or --scenario")]
    [InlineData("evaluate config/adaptive.json", "config/adaptive.json: regimes is missing")]
    public async Task Bad_arguments_exit_two_with_the_cause(string line, string cause)
    {
        var run = await QcdmdpAsync(2, line.Split(' '));

        Assert.Contains(cause, run.Error);
        Assert.Empty(run.Output);
    }

    [Theory]
    [InlineData("run --nats-ulr nats://me:hunter2@127.0.0.1:1", "Did you mean '--nats-url'?")]
    [InlineData("run --nats-ulr=nats://me:hunter2@127.0.0.1:1", "Did you mean '--nats-url'?")]
    [InlineData("run --pasword hunter2", "'--pasword' is not a flag of run")]
    [InlineData("run -r hunter2", "follows no flag")]
    [InlineData("run --source nats://me:hunter2@127.0.0.1:1", "which is not registered")]
    [InlineData("run --http 127.0.0.1:1,password=hunter2", "must be a port")]
    [InlineData("state show --redsi 127.0.0.1:1,password=hunter2", "Did you mean '--redis'?")]
    [InlineData("rnu --redis 127.0.0.1:1,password=hunter2", "rnu")]
    public async Task A_mistyped_flag_never_shows_its_password(string line, string cause)
    {
        var run = await QcdmdpAsync(2, line.Split(' '));

        Assert.Contains(cause, run.Error);
        Assert.DoesNotContain("hunter2", run.Error + run.Output);
    }

    [Fact]
    public async Task Every_command_has_an_example_and_every_flag_is_in_the_manual()
    {
        var manual = string.Concat(Directory.GetFiles(Repository.File("docs"), "*.md").Select(File.ReadAllText));
        string[] commands =
        [
            "order",
            "fit",
            "run",
            "replay",
            "evaluate",
            "inspect",
            "backtest",
            "plant",
            "plan",
            "export",
            "samples",
            "redrive",
            "state show",
            "state backup",
            "state reset",
            "state remove",
            "state clock",
            "state copy",
        ];
        foreach (var command in commands)
        {
            var help = await QcdmdpAsync(0, [.. command.Split(' '), "--help"]);
            var flagLines = help.Output.Split('\n').Where(line => line.StartsWith("  --", StringComparison.Ordinal));
            var flags = flagLines.Select(line => line.Trim().Split(' ')[0]);
            Assert.Contains($"Examples:\n  qcdmdp {command} ", help.Output);
            Assert.All(flags, flag => Assert.Contains(flag, manual));
        }

        var version = await QcdmdpAsync(0, "--version");
        Assert.Matches(@"^\d+\.\d+\.\d+\n$", version.Output);
    }

    [Fact]
    public async Task Evaluate_agrees_with_the_reference_on_the_shipped_scenarios()
    {
        LongTests.SkipUnlessAsked();
        var referenceText = File.ReadAllText(Repository.File("tests/Shared/Reference/costs.json"));
        var references = JsonNode.Parse(referenceText).AsArray().Take(6);

        var run = await QcdmdpAsync(0, "evaluate", "config/paper/*.json", "--json");

        var results = JsonNode.Parse(run.Output).AsArray();
        Assert.Equal(6, results.Count);
        foreach (var reference in references)
        {
            var inventory = reference["scenario"]["inventory"];
            var file = $"n{inventory["capacity"]}-p{inventory["shortageCost"]}.json";
            var result = results.Single(entry => ((string)entry["scenario"]).EndsWith(file, StringComparison.Ordinal));
            AssertAgrees(reference, result);
        }
    }

    [Fact]
    public async Task The_exported_pomdpx_holds_the_scenarios_tables()
    {
        var run = await QcdmdpAsync(0, "export", "config/machine.json");

        var root = XDocument.Parse(run.Output).Root;
        var probabilities = Numbers(root.Element("StateTransitionFunction"), "a1 s0 r1 -", "ProbTable");
        var rewards = Numbers(root.Element("RewardFunction"), "a1 s0 r1", "ValueTable");
        Assert.Equal(0.99, (double)root.Element("Discount"));
        Assert.Equal([0.2, 0.8], probabilities, (expected, actual) => Math.Abs(expected - actual) < 1e-12);
        Assert.Equal([-35], rewards);
    }

    private static void AssertAgrees(JsonNode reference, JsonNode result)
    {
        Assert.All(reference["cost"].AsObject(), expected =>
            Assert.Equal((double)expected.Value, Cost(expected.Key), tolerance: 0.003 * (double)expected.Value)
        );
        Assert.True(
            (double)result["lowerBound"] <= Cost("optimal")
                && Cost("optimal") < Cost("two-threshold")
                && Cost("two-threshold") < Cost("single-threshold")
        );
        Assert.Equal((double)reference["information"]["probe"], (double)result["information"]["max"], tolerance: 1e-4);

        double Cost(string policy) => (double)result["policies"][policy]["cost"];
    }

    private static double[] Numbers(XElement section, string instance, string table)
    {
        var entry = section.Descendants("Entry").Single(entry => (string)entry.Element("Instance") == instance);
        var numbers = entry.Element(table).Value.Split(' ');
        return Array.ConvertAll(numbers, text => double.Parse(text, CultureInfo.InvariantCulture));
    }
}
