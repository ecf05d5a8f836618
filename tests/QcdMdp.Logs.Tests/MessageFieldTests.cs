using System.Buffers;
using System.Text;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Logs.Tests;

public sealed class MessageFieldTests
{
    private const string Transition = """{"key":"a","step":1,"state":0,"action":5,"nextState":0""";

    [Fact]
    public void Waste_closed_and_inStock_are_read_and_written()
    {
        const string Json = Transition + ""","waste":2,"closed":true,"inStock":false}""";
        var written = new ArrayBufferWriter<byte>();

        var problem = new ObservationReader().Read(Encoding.UTF8.GetBytes(Json), out var observation);
        MessageWriter.Write(written, in observation);

        Assert.Equal((null, 2, true, false), (problem, observation.Waste, observation.Closed, observation.InStock));
        Assert.Equal(Json, Encoding.UTF8.GetString(written.WrittenSpan));
    }

    [Theory]
    [InlineData(""" "waste":1.5""", "waste is '1.5', but must be a whole number below 2147483648, without quotes.")]
    [InlineData(""" "closed":"yes" """, "closed is 'yes', but must be true or false.")]
    [InlineData(""" "in_stock":12""", null)]
    [InlineData(""" "inStock":{"shop":false}""", null)]
    public void A_value_of_the_wrong_kind_is_named_unless_it_is_the_senders_own_field(string field, string problem)
    {
        var json = Encoding.UTF8.GetBytes($"{Transition},{field}}}");

        Assert.Equal(problem, new ObservationReader().Read(json, out var observation));
        Assert.True(observation.InStock);
    }
}
