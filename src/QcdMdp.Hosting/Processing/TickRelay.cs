using System.Buffers;
using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming.Events;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Hosting.Processing;

/// <summary>
/// Passes the time on through a source's log. A reader whose time moves tells only the timekeeper, which tells all. So
/// a period costs each reader about two ticks, however many there are.
/// </summary>
internal sealed class TickRelay(IEventSource log, PeriodSet periods)
{
    /// <summary>Marks the ticks that workers send, so that they are not reported back.</summary>
    private const string OwnTickId = "worker";

    private DateTimeOffset _heardTime;
    private DateTimeOffset? _toldClosing = periods.ClosesAt;

    public void Hear(in StockEvent stockEvent)
    {
        if (stockEvent is { Kind: EventKind.Tick, Id: OwnTickId })
        {
            _heardTime = stockEvent.Time;
        }
    }

    /// <summary>Tells the timekeeper, which may be this reader, that a time has come.</summary>
    public ValueTask ReportAsync(DateTimeOffset time, CancellationToken abort) =>
        log.SendToTimekeeperAsync(TickAt(time), abort);

    /// <summary>
    /// If a period has closed since the last call, sees to it that every other reader learns of that.
    /// </summary>
    public ValueTask TellOthersAsync(CancellationToken abort)
    {
        var hasMovedOn = _toldClosing is null || periods.ClosesAt > _toldClosing;
        _toldClosing = periods.ClosesAt;
        if (!log.IsShared || !hasMovedOn || periods.Time is not { } time)
        {
            return default;
        }

        if (log.IsTimekeeper)
        {
            return log.SendToAllAsync(TickAt(time), abort);
        }

        return time > _heardTime ? ReportAsync(time, abort) : default;
    }

    private static ReadOnlyMemory<byte> TickAt(DateTimeOffset time)
    {
        var json = new ArrayBufferWriter<byte>();
        MessageWriter.Write(json, StockEvent.Tick(time) with { Id = OwnTickId, IsSure = true });
        return json.WrittenMemory;
    }
}
