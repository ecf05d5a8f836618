using System.Text.Json.Nodes;

namespace QcdMdp.Tests.Adaptive;

public class ReleasedStateTests
{
    public static TheoryData<string> Keys => [.. File.ReadLines(SeasonalFixture.Stored("r11-keys.jsonl"))];

    [Theory]
    [MemberData(nameof(Keys))]
    public void A_key_of_release_1_1_keeps_its_level_and_its_seasons(string line)
    {
        var stored = JsonNode.Parse(line);
        var plan = Scenario.Load(SeasonalFixture.Stored((string)stored["scenario"])).Plan();
        var controller = plan.RestoreController(
            (string)stored["key"],
            Convert.FromBase64String((string)stored["state"])
        );

        var decision = controller.Observe(Observation.Request(controller.Key, controller.LastStep, state: 5));

        // A rise that may yet come adds a little to the mean.
        Assert.Equal(1, decision.Forecast.Value / (double)stored["forecast"], 0.02);
    }
}
