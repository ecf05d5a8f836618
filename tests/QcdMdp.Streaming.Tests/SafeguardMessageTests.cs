using System.Buffers;
using System.Text;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Streaming.Tests;

public class SafeguardMessageTests
{
    [Fact]
    public void The_limits_of_an_observation_are_read_and_written()
    {
        const string Json = """{"key":"a","step":0,"state":1,"allowed":[0,2],"fallback":2,"explain":true}""";
        var written = new ArrayBufferWriter<byte>();

        Assert.Null(new ObservationReader().Read(Encoding.UTF8.GetBytes(Json), out var observation));
        MessageWriter.Write(written, observation);

        Assert.Equal(Json, Encoding.UTF8.GetString(written.WrittenSpan));
    }

    [Theory]
    [InlineData(""" "allowed":true,"fallback":{"to":"x"},"explain":"why" """, null)]
    [InlineData(""" "allowed":["mend"] """, "but must be a list of whole numbers")]
    public void Other_things_by_those_names_are_passed_over_unless_they_look_like_a_limit(string fields, string problem)
    {
        var json = Encoding.UTF8.GetBytes($$"""{ {{fields}},"step":0,"state":1}""");

        var refusal = new ObservationReader().Read(json, out var observation);

        Assert.Contains(problem ?? "none", refusal ?? "none");
        Assert.True(observation is { Allowed: null, Fallback: null, Explain: false });
    }

    [Fact]
    public void A_decision_says_outside_and_why()
    {
        var reason = new DecisionReason(
            "r\"un",
            "mend",
            new Dictionary<string, double> { ["calm"] = 1 },
            new Dictionary<string, double> { ["mend"] = 2.5 }
        );
        var written = new ArrayBufferWriter<byte>();

        MessageWriter.Write(
            written,
            new Decision
            {
                Key = "a",
                Regime = "calm",
                Outside = true,
                Reason = reason,
            }
        );

        Assert.EndsWith(
            "\"outside\":true,\"reason\":{\"action\":\"r\\u0022un\",\"withoutProbing\":\"mend\","
                + "\"belief\":{\"calm\":1},\"costs\":{\"mend\":2.5}}}",
            Encoding.UTF8.GetString(written.WrittenSpan)
        );
    }
}
