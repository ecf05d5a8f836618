using System.Buffers;
using System.Text;
using System.Text.Json;
using CsCheck;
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
        var json =
            """
            {"note":{"step":9},"key":7,"step":2.0,"state":1,"action":2,"next_state":3,
             "onOrder":[4,5],"time":"2025-02-10","reward":null}
            """u8;

        var reason = new ObservationReader().Read(json, out var observation);

        Assert.Null(reason);
        Assert.Equal(
            new Observation("7", 2, 1, 2, 3) { OnOrder = 9, Time = new DateTimeOffset(2025, 2, 10, 0, 0, 0, default) },
            observation
        );
    }

    [Fact]
    public void The_short_cut_agrees_with_the_full_parser_on_damaged_messages()
    {
        const string Usual = """{"key":"sku-1","step":140,"state":0,"action":25,"nextState":3}   """;
        var insertions = Gen.OneOf([.. "09-.e\"\\,} é".Select(letter => $"{letter}"), "", "99999999999"]);
        Gen.Select(Gen.Int[0, 64], insertions, Gen.Int[0, 1]).Seeded().Sample(AssertAgreement, iter: 5000);

        static void AssertAgreement(int place, string inserted, int removed)
        {
            var json = Usual.Remove(place, removed).Insert(place, inserted).TrimEnd();

            // A space in front takes it off the short cut.
            var quickProblem = new ObservationReader().Read(Encoding.UTF8.GetBytes(json), out var quick);
            var fullProblem = new ObservationReader().Read(Encoding.UTF8.GetBytes(" " + json), out var full);
            Assert.Equal((fullProblem is null, full), (quickProblem is null, quick));
        }
    }

    [Fact]
    public void Any_decision_reads_back_through_another_parser()
    {
        var awkwardText = Gen.String[Gen.OneOf("a\"\\\n<é€ *".ToCharArray()), 1, 30];
        Gen.Select(awkwardText, Gen.Double[-1e300, 1e300], Gen.Enum<Mode>()).Seeded().Sample(AssertReadsBack);

        static void AssertReadsBack(string text, double statistic, Mode mode)
        {
            var decision = new Decision
            {
                Key = text,
                Id = text,
                Step = 9_007_199_254_740_991,
                State = 1,
                Action = 2,
                Mode = mode,
                Regime = text,
                Statistic = statistic,
                Posterior = 0.25,
                Alarm = true,
                ChangedAt = 3,
                LevelAfter = 1.5,
            };
            var buffer = new ArrayBufferWriter<byte>();
            MessageWriter.Write(buffer, decision);
            Assert.Equal(decision, JsonSerializer.Deserialize<Decision>(buffer.WrittenSpan, ReferenceTrace.Json));
        }
    }
}
