using System.Text.Json;
using Json.Schema;
using QcdMdp.Planning;

namespace QcdMdp.Tests.Files;

public class ScenarioFileTests
{
    private const string ValidJson = """
        { "inventory": { "capacity": 20, "holdingCost": 5, "shortageCost": 100 }, "discount": 0.99,
          "regimes": [
            { "name": "a", "demand": { "type": "poisson", "mean": 2 } },
            { "name": "b", "demand": { "type": "poisson", "mean": 7 } }
          ],
          "controller": { "probeThreshold": 10, "alarmThreshold": 100 } }
        """;

    private static readonly JsonSchema Schema = JsonSchema.FromFile(Repository.File("config/scenario.schema.json"));

    public static TheoryData<string> Shipped =>
        [
            .. Directory
                .GetFiles(Repository.File("config"), "*.json")
                .Concat(Directory.GetFiles(Repository.File("config/paper")))
                .Where(path => !path.EndsWith("schema.json", StringComparison.Ordinal))
                .Select(path => Path.GetRelativePath(Repository.File("."), path)),
        ];

    [Fact]
    public void A_stored_fitted_scenario_keeps_its_seasons()
    {
        var plan = Scenario.Load(SeasonalFixture.Stored("v4-fitted.json")).Plan();
        var june = new DateTimeOffset(2026, 6, 1, 0, 0, 0, TimeSpan.Zero);
        double July(string key) =>
            plan.CreateController(key).Observe(Observation.Request(key, 0, 0) with { Time = june }).Forecast.Value;

        // The file has a new item's level, and for July each group's factor and each item's strength.
        Assert.Equal(155 * (1 + (0.76 * (0.635 - 1))), July("coat-1"), tolerance: 1);
        Assert.Equal(155 * (1 + (1.12 * (1.747 - 1))), July("hat-6"), tolerance: 1);
    }

    [Theory]
    [InlineData(
        "holdingCost",
        "holdingCots",
        "inventory.holdingCots is not a known setting here. Did you mean 'holdingCost'?"
    )]
    [InlineData(
        "\"probeThreshold\": 10",
        "\"probeThreshold\": 500",
        "controller.probeThreshold is 500, above alarmThreshold (100)"
    )]
    [InlineData("0.99", "1", "discount is 1")]
    [InlineData("\"mean\": 7", "\"mean\": 2", "regimes[1] ('b') is identical to 'a'")]
    [InlineData("\"mean\": 7", "\"mean\": -7", "regimes[1].demand.mean is -7")]
    [InlineData("20", "\"20\"", "inventory.capacity is \"20\", but must be")]
    [InlineData("20", "2000000", "the limit is 20000")]
    [InlineData("\"type\": \"poisson\", \"mean\": 7", "\"type\": \"poison\"", "Did you mean 'poisson'?")]
    [InlineData("0.99,", "0.99", "line 2, column 3 is not valid JSON")]
    [InlineData("\"discount\"", "\"version\": 2, \"discount\"", "version is 2")]
    [InlineData("\"probeThreshold\": 10", "\"type\": \"optimal\"", "changeProbability is missing")]
    public void A_wrong_scenario_is_refused_by_place_and_value(string right, string wrong, string message)
    {
        var refusal = RefusalOf(ValidJson.Replace(right, wrong));

        Assert.Contains(message, refusal.Message);
    }

    [Fact]
    public void Every_problem_is_listed_at_once()
    {
        var json = ValidJson.Replace("0.99", "2").Replace("\"holdingCost\": 5", "\"holdingCost\": -5, \"colour\": 1");

        Assert.Equal(3, RefusalOf(json).Problems.Count);
    }

    [Fact]
    public void A_row_that_does_not_sum_to_one_is_named_but_rounding_is_allowed()
    {
        static string WithMiddleRow(string row) =>
            $$"""
                {
                  "states": ["x", "y", "z"],
                  "actions": ["go"],
                  "regimes": [
                    { "name": "a", "costs": [[1], [1], [1]], "transitions": [[[1, 0, 0], {{row}}, [0, 0, 1]]] }
                  ]
                }
                """;

        var refusal = RefusalOf(WithMiddleRow("[0.3, 0.3, 0.3]"));
        var rounded = Scenario.Parse(WithMiddleRow("[0.333333, 0.333333, 0.333333]"));

        Assert.Contains("regimes[0].transitions[0][1] (action 'go', state 'y') sums to 0.9.", refusal.Message);
        Assert.Equal(100, Solver.PolicyIteration(rounded).Values[1], 1e-6);
    }

    [Fact]
    public void Items_take_their_settings_from_a_table_and_equal_ones_share_a_plan()
    {
        using var folder = new TempFolder();
        folder.Write("items.csv", "Key;Holding Cost;packSize\nmilk;0,5;6\ncream;0,5;6\ntea;;\n");
        var json = ValidJson.Replace("\"discount\"", "\"items\": \"items.csv\", \"discount\"");

        var plan = Scenario.Load(folder.Write("s.json", json)).Plan();

        var milk = plan.For("milk").Scenario.Inventory;
        Assert.Equal((0.5, 6, 100), (milk.HoldingCost, milk.PackSize, milk.ShortageCost));
        Assert.Same(plan.For("milk"), plan.For("cream"));
        Assert.Same(plan, plan.For("tea"));
        Assert.Same(plan, plan.For("unlisted"));
    }

    [Theory]
    [MemberData(nameof(Shipped))]
    public void A_shipped_scenario_loads_and_fits_the_schema(string path)
    {
        Assert.NotNull(Scenario.Load(Repository.File(path)));
        Assert.True(FitsSchema(File.ReadAllText(Repository.File(path))));
    }

    [Fact]
    public void The_schema_refuses_a_misspelt_setting_and_knows_every_real_one()
    {
        Assert.False(FitsSchema(ValidJson.Replace("holdingCost", "holdingCots")));

        // The reader lists the names it knows when it meets one that is like none of them.
        var schemaText = File.ReadAllText(Repository.File("config/scenario.schema.json"));
        foreach (var neighbour in new[] { "\"discount\"", "\"capacity\"", "\"probeThreshold\"" })
        {
            var message = RefusalOf(ValidJson.Replace(neighbour, "\"zzzzzzzzzzzz\": 1, " + neighbour)).Message;
            var knownNames = message.Split("Use one of: ")[1].TrimEnd('.').Split(", ");
            Assert.All(knownNames, name => Assert.Contains($"\"{name}\":", schemaText));
        }
    }

    private static ScenarioException RefusalOf(string json) =>
        Assert.Throws<ScenarioException>(() => Scenario.Parse(json));

    private static bool FitsSchema(string json) => Schema.Evaluate(JsonElement.Parse(json)).IsValid;
}
