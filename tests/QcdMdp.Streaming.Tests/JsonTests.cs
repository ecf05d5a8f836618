using System.Buffers;
using System.Text;
using System.Text.Json;
using CsCheck;
using QcdMdp.Shared;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Streaming.Tests;

public class JsonTests
{
    [Theory]
    [InlineData("hello", "'hello' is not valid JSON")]
    [InlineData("[1]", "not valid JSON")]
    [InlineData("""{"key":"a","step":1,"state":0} x""", "not valid JSON")]
    [InlineData("""{"key":"a","step":1""", "not valid JSON")]
    [InlineData("""{"key":"a","step":1}""", "state is missing")]
    [InlineData("""{"key":"a","step":1,"state":0.5}""", "state is '0.5', but must be a whole number")]
    [InlineData("""{"key":"a","step":"1","state":0}""", "step is '1', but must be a whole number, without quotes")]
    [InlineData("""{"key":"a","step":1,"state":3000000000}""", "state is '3000000000'")]
    [InlineData("""{"key":"","step":1,"state":0}""", "key is ''")]
    [InlineData("""{"key":"a","step":1,"step":2,"state":0}""", "step is given twice")]
    [InlineData("""{"key":"a","step":1,"state":0,"time":"soon"}""", "time is 'soon'")]
    public void A_message_that_is_not_an_observation_has_its_cause_named(string json, string reason) =>
        Assert.Contains(reason, new ObservationReader().Read(Encoding.UTF8.GetBytes(json), out _));

    [Fact]
    public void Unknown_fields_are_passed_over_and_near_spellings_are_understood()
    {
        var reason = new ObservationReader().Read(
            """{"note":{"step":9},"key":7,"step":2.0,"state":1,"action":2,"next_state":3,"onOrder":[4,5],"time":"2025-02-10","reward":null}"""u8,
            out var observation
        );

        Assert.Null(reason);
        Assert.Equal(
            new Observation("7", 2, 1, 2, 3) { OnOrder = 9, Time = new DateTimeOffset(2025, 2, 10, 0, 0, 0, default) },
            observation
        );
    }

    [Fact]
    public void The_short_cut_agrees_with_the_full_parser_on_damaged_messages() =>
        Gen.Select(
                Gen.Int[0, 64],
                Gen.OneOf([.. "09-.e\"\\,} é".Select(c => $"{c}"), "", "99999999999"]),
                Gen.Int[0, 1]
            )
            .Seeded()
            .Sample(
                (place, text, cut) =>
                {
                    var json = """{"key":"sku-1","step":140,"state":0,"action":25,"nextState":3}   """
                        .Remove(place, cut)
                        .Insert(place, text)
                        .TrimEnd();

                    // A space in front takes it off the short cut.
                    var quick = new ObservationReader().Read(Encoding.UTF8.GetBytes(json), out var first);
                    var full = new ObservationReader().Read(Encoding.UTF8.GetBytes(" " + json), out var second);
                    Assert.Equal((full is null, second), (quick is null, first));
                },
                iter: 5000
            );

    [Fact]
    public void Any_decision_reads_back_through_another_parser() =>
        Gen.Select(
                Gen.String[Gen.OneOf("a\"\\\n<é€ *".ToCharArray()), 1, 30],
                Gen.Double[-1e300, 1e300],
                Gen.Enum<Mode>()
            )
            .Seeded()
            .Sample(
                (key, statistic, mode) =>
                {
                    var decision = new Decision
                    {
                        Key = key,
                        Step = 9_007_199_254_740_991,
                        State = 1,
                        Action = 2,
                        Mode = mode,
                        Regime = key,
                        Statistic = statistic,
                        Posterior = 0.25,
                        Alarm = true,
                        ChangedAt = 3,
                        LevelAfter = 1.5,
                    };
                    var buffer = new ArrayBufferWriter<byte>();
                    MessageWriter.Write(buffer, decision);
                    Assert.Equal(
                        decision,
                        JsonSerializer.Deserialize<Decision>(buffer.WrittenSpan, ReferenceTrace.Json)
                    );
                }
            );

    [Fact]
    public void A_ten_megabyte_line_is_passed_over_whatever_the_line_endings()
    {
        var lines = new LineSplitter();
        var found = new List<(long, string, long)>();
        using var input = new MemoryStream(Encoding.UTF8.GetBytes($"a\r\n\r\n{new string('x', 10_000_000)}\rb\nc"));
        while (!lines.Ended)
        {
            lines.Fill(input);
            while (lines.TryNext(out var line, out var length))
            {
                found.Add((lines.Line, Encoding.UTF8.GetString(line), length));
            }
        }

        Assert.Equal([(1, "a", 1), (3, "", 10_000_000), (4, "b", 1), (5, "c", 1)], found);
    }
}
