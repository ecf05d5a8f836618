using System.Buffers;
using System.Text;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Streaming.Tests;

public class DriverMessageTests
{
    [Theory]
    [InlineData(""" "drivers":{"price":1.5,"promo":true,"é":null} """, ""","drivers":{"price":1.5,"promo":1}""")]
    [InlineData(""" "ahead":[{"a":false},null,{"b":"x"}] """, ""","ahead":[{"a":0},{},{"b":"NaN"}]""")]
    [InlineData(""" "drivers":["Ann","Bo"],"ahead":3 """, "")]
    public void Drivers_are_read_and_written_and_other_things_by_their_names_are_passed_over(
        string fields,
        string written
    )
    {
        const string Start = """{"key":"a","step":0,"state":0""";
        var buffer = new ArrayBufferWriter<byte>();

        Assert.Null(new ObservationReader().Read(Encoding.UTF8.GetBytes($"{Start},{fields}}}"), out var observation));
        MessageWriter.Write(buffer, observation);

        Assert.Equal($"{Start}{written}}}", Encoding.UTF8.GetString(buffer.WrittenSpan));
    }
}
