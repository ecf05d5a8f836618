using System.Buffers;
using System.Text;
using QcdMdp.Streaming.Events;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Streaming.Tests.Events;

public class EventReaderTests
{
    private readonly EventReader _reader = new(TimeZoneInfo.FindSystemTimeZoneById(TillShop.Zone));

    [Theory]
    [InlineData("2026-07-10T09:14:00+02:00")]
    [InlineData("2026-07-10T07:14:00Z")]
    [InlineData("2026-07-10T02:14:00-05:00")]
    [InlineData("2026-07-10T09:14:00\\u002B02:00")]
    [InlineData("2026-07-10T09:14:00")]
    [InlineData("2026-07-10 09:14")]
    public void A_time_with_no_offset_is_on_the_zones_clock(string time)
    {
        var json = $$"""{"id":17,"Key":"sku-1","till":{"n":[1]},"time":"{{time}}","event":"Sale","quantity":2.0}""";

        Assert.Null(_reader.Read(Encoding.UTF8.GetBytes(json), out var read));

        var expected = new DateTimeOffset(2026, 7, 10, 7, 14, 0, TimeSpan.Zero);
        Assert.Equal(new StockEvent("sku-1", expected, EventKind.Sale, 2) { Id = "17" }, read);
    }

    [Theory]
    [InlineData("""{"key":"a","time":"2026-07-10","event":"sold","quantity":1}""", "event is 'sold', but must be sale")]
    [InlineData("""{"key":"a","time":"2026-07-10","event":"sale","quantity":0.5}""", "quantity is '0.5', but must")]
    [InlineData("""{"key":"a","time":"10/07/2026","event":"sale","quantity":1}""", "time is '10/07/2026', but must")]
    [InlineData("""{"key":"a","time":"2026-07-10","event":"sale"}""", "quantity is missing")]
    [InlineData("""{"time":"2026-07-10","event":"count","quantity":1}""", "key is missing")]
    [InlineData("""{"key":"a","step":1,"state":0}""", "event is missing")]
    [InlineData("""{"event":"tick","event":"sale"}""", "event is given twice")]
    [InlineData("""{"event":"tick","time":"2026-07-10"} 1""", "is not valid JSON")]
    public void A_bad_message_names_its_field(string json, string reason) =>
        Assert.Contains(reason, _reader.Read(Encoding.UTF8.GetBytes(json), out _));

    [Fact]
    public void What_is_written_is_read()
    {
        var time = new DateTimeOffset(2026, 7, 10, 7, 14, 0, TimeSpan.FromHours(2));
        StockEvent[] events =
        [
            StockEvent.Tick(time) with
            {
                IsSure = true,
            },
            new("\"é", time, EventKind.Waste, 3) { Id = "x" },
        ];

        Assert.All(events, written =>
        {
            var json = new ArrayBufferWriter<byte>();
            MessageWriter.Write(json, in written);
            Assert.Null(_reader.Read(json.WrittenSpan, out var read));
            Assert.Equal(written, read);
        });
    }
}
