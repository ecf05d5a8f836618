using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace QcdMdp.Testing;

/// <summary>Observations and the decision after each, computed independently of this project.</summary>
internal sealed class ReferenceTrace(JsonNode trace)
{
    /// <summary>Room for rounding, since the reference does its sums in its own order.</summary>
    private const double RelativeTolerance = 1e-9;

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

    /// <summary>A transition as a message, written without the project's own writer.</summary>
    public static string Line(Observation observation)
    {
        var message = new JsonObject
        {
            ["key"] = observation.Key,
            ["step"] = observation.Step,
            ["state"] = observation.State,
            ["action"] = observation.Action,
            ["nextState"] = observation.NextState,
        };
        if (observation.Time is { } time)
        {
            message["time"] = time;
        }

        return message.ToJsonString();
    }

    /// <summary>Parses what the program printed.</summary>
    public static Decision[] Decisions(string jsonLines)
    {
        var lines = jsonLines.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(lines, line => JsonSerializer.Deserialize<Decision>(line, Json));
    }

    public void AssertMatches(IEnumerable<Decision> decisions)
    {
        var expected = trace["expected"].Deserialize<Decision[]>(Json);
        var actual = decisions.ToArray();
        Assert.Equal(
            expected.Select(decision =>
                (decision.Step, decision.Action, decision.Mode, decision.Regime, decision.Alarm)
            ),
            actual.Select(decision => (decision.Step, decision.Action, decision.Mode, decision.Regime, decision.Alarm))
        );
        foreach (var (reference, decision) in expected.Zip(actual))
        {
            var tolerance = RelativeTolerance * Math.Max(1, Math.Abs(reference.Statistic));
            Assert.Equal(reference.Statistic, decision.Statistic, tolerance);
        }
    }
}
