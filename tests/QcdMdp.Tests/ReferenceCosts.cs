using System.Text.Json.Nodes;

namespace QcdMdp.Tests;

/// <summary>Table I's six scenarios and one general MDP, with figures computed independently of this project.</summary>
internal static class ReferenceCosts
{
    public static TheoryData<int> Rows => [0, 1, 2, 3, 4, 5, 6];

    public static (Scenario Scenario, JsonNode Expected) Row(int index)
    {
        var json = File.ReadAllText(Repository.File("tests/Shared/Reference/costs.json"));
        var row = JsonNode.Parse(json)[index];
        return (Scenario.Parse(row["scenario"].ToJsonString()), row);
    }
}
