using System.Text;

namespace QcdMdp.Tests.Files;

public sealed class ScenarioFuzzTests : IDisposable
{
    private const string Terms = """
        { "inventory": { "fillRate": 0.95, "reviewPeriod": 7, "reviewDay": "monday", "shelfLife": 9, "wasteCost": 2,
                         "leadTime": 2, "packSize": 6, "minimumOrder": 12, "capacity": 90 },
          "items": { "rye loaf": { "packSize": 4 } },
          "seasonality": { "factors": [1, 1, 1, 1, 1.5, 3, 3] },
          "controller": { "type": "adaptive", "probeThreshold": 4, "alarmThreshold": 8 } }
        """;

    private const string Chain = """
        { "version": 1, "states": ["s0", "s1"], "actions": ["a"], "rewardNoise": 2, "discount": 0.9,
          "regimeTransitions": [[0.99, 0.01], [0.02, 0.98]],
          "regimes": [{ "name": "x", "transitions": [[{ "s1": 1 }, [0.5, 0.5]]], "rewards": [[1], [2]] },
                      { "name": "y", "transitions": [[[0.1, 0.9], { "s0": 1 }]], "costs": [[3], [4]] }],
          "controller": { "detector": "cusum", "window": 5, "probeThreshold": 2, "alarmThreshold": 9 } }
        """;

    private const string Shelf = """
        { "inventory": { "capacity": 8, "unitCost": 1, "holdingCost": 5, "shortageCost": 100, "orderCost": 3 },
          "discount": 0.9, "changeProbability": 0.01,
          "regimes": [{ "name": "x", "demand": { "type": "negative-binomial", "mean": 2, "variance": 4 } },
                      { "name": "y", "demand": { "type": "uniform", "min": 0, "max": 7 } },
                      { "name": "z", "demand": { "type": "empirical", "probabilities": [0.25, 0, 0.75] } }],
          "controller": { "outlierProbability": 0.001, "probeThreshold": 2, "alarmThreshold": 9, "repeat": true } }
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_damaged_scenario_is_read_or_refused()
    {
        string[] shipped = ["config/shop.json", "config/family.json", "config/machine.json"];
        var samples = shipped.Select(Repository.File).Select(File.ReadAllText);

        Fuzzer.OnText([.. samples, Terms, Chain, Shelf, Fitted()], rounds: 5000, Refusing(text => Parse(text)));
    }

    [Fact]
    public void A_damaged_scenario_that_is_read_gives_advice_or_is_refused_by_planning() =>
        Fuzzer.OnText([Terms, Chain, Shelf, Fitted()], rounds: 1500, Refusing(text => Advise(Parse(text))));

    [Theory]
    [InlineData("costs", "[[3]]")]
    [InlineData("transitions", "7")]
    public void A_table_that_is_given_twice_and_first_wrongly_is_refused(string table, string wrong)
    {
        var json = Chain.Replace("\"y\",", $"\"y\", \"{table}\": {wrong},");

        var refusal = Assert.Throws<ScenarioException>(() => Scenario.Parse(json));

        Assert.Contains($"regimes[1].{table} is given twice", refusal.Message);
    }

    [Fact]
    public void A_damaged_items_table_is_read_or_refused()
    {
        var scenario = _folder.Write("shop.json", File.ReadAllText(Repository.File("config/adaptive.json")));
        const string Table = "key;leadTime;packSize;fillRate;holdingCost\nmilk;2;6;0,95;\n\"rye; loaf\";0;1;;1,5\n";

        Fuzzer.OnText([File.ReadAllText(Repository.File("config/items.csv")), Table], rounds: 1000, Refusing(Load));

        void Load(byte[] table)
        {
            File.WriteAllBytes(_folder["items.csv"], table);
            Advise(Scenario.Load(scenario));
        }
    }

    private static Func<byte[], bool> Refusing(Action<byte[]> read) => Fuzzer.RefusingWith<ScenarioException>(read);

    private static Scenario Parse(byte[] text) => Scenario.Parse(Encoding.UTF8.GetString(text));

    private static string Fitted() => File.ReadAllText(SeasonalFixture.Stored("v4-fitted.json"));

    private static void Advise(Scenario scenario)
    {
        var plan = scenario.Plan();
        var monday = new DateTimeOffset(2026, 3, 9, 0, 0, 0, TimeSpan.Zero);
        foreach (var key in scenario.Items.Keys.Append("sku-1"))
        {
            var controller = plan.CreateController(key);
            for (var step = 1; step <= 8; step++)
            {
                var observation = new Observation(key, step, 1, 0, step % 2) { Time = monday.AddDays(step) };
                if (controller.TryReceive(observation, notices: null, out var decision))
                {
                    Assert.InRange(decision.Action, 0, int.MaxValue);
                    Assert.True(double.IsFinite(decision.Statistic));
                }
            }
        }
    }
}
