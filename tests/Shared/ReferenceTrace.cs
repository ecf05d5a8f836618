using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace QcdMdp.Testing;

/// <summary>Observations and the decision after each, computed independently of this project.</summary>
internal sealed class ReferenceTrace(JsonNode trace)
{
    public static JsonSerializerOptions Json { get; } =
        new(JsonSerializerDefaults.Web) { Converters = { new JsonStringEnumConverter() } };

    public static TheoryData<string> Names => [.. All.Select(trace => (string)trace["name"])];

    public string ScenarioJson => trace["scenario"].ToJsonString();

    public Observation[] Observations => trace["observations"].Deserialize<Observation[]>(Json);

    public string JsonLines =>
        string.Concat(trace["observations"].AsArray().Select(observation => observation.ToJsonString() + "\n"));

    private static JsonArray All =>
        JsonNode.Parse(File.ReadAllText(Repository.File("tests/Shared/Reference/traces.json"))).AsArray();

    public static ReferenceTrace Named(string name) => new(All.Single(trace => (string)trace["name"] == name));

    public static Decision[] Decisions(string jsonLines) =>
        [
            .. jsonLines
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonSerializer.Deserialize<Decision>(line, Json)),
        ];

    public void AssertMatches(IEnumerable<Decision> decisions)
    {
        var expected = trace["expected"].Deserialize<Decision[]>(Json);
        var actual = decisions.ToArray();
        Assert.Equal(
            expected.Select(d => (d.Step, d.Action, d.Mode, d.Regime, d.Alarm)),
            actual.Select(d => (d.Step, d.Action, d.Mode, d.Regime, d.Alarm))
        );
        foreach (var (want, got) in expected.Zip(actual))
        {
            Assert.Equal(want.Statistic, got.Statistic, 1e-9 * Math.Max(1, Math.Abs(want.Statistic)));
        }
    }
}
