using System.Globalization;
using System.Reactive;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using CsCheck;
using Microsoft.Reactive.Testing;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Tests.Events;

/// <summary>What the tests of periods share: a till that is fed in a short notation, and what comes of it.</summary>
public abstract class TillTest : IDisposable
{
    private protected static TimeZoneInfo Paris { get; } = TimeZoneInfo.FindSystemTimeZoneById(TillShop.Zone);

    private protected TestScheduler Clock { get; } = new();

    private protected Subject<StockEvent> Till { get; } = new();

    /// <summary>The periods that have closed.</summary>
    private protected List<Observation> Closed { get; } = [];

    private protected List<Notice> Notices { get; } = [];

    public void Dispose()
    {
        Till.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static StockEvent ToEvent(TillShop.Event sent) =>
        new(sent.Key, sent.Time, Enum.Parse<EventKind>(sent.Kind, ignoreCase: true), sent.Quantity) { Id = sent.Id };

    private protected static DateTimeOffset Time(string text) =>
        DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>"TIME KEY KIND QUANTITY [ID]", or a time alone for a tick.</summary>
    private protected static StockEvent Parse(string text) =>
        text.Split(' ') is [var time, var key, var kind, var quantity, .. var id]
            ? ToEvent(
                new(id.FirstOrDefault(), key, Time(time), kind, int.Parse(quantity, CultureInfo.InvariantCulture))
            )
            : StockEvent.Tick(Time(text));

    private protected IDisposable Start(PeriodOptions options) =>
        Till.Periods(options with { Scheduler = Clock, Notices = Observer.Create<Notice>(Notices.Add) })
            .Subscribe(Closed.Add);

    private protected void Send(params string[] events) => Array.ForEach(events, text => Till.OnNext(Parse(text)));

    /// <summary>As "a1 10+5>11", which is step 1 of key a: opening 10, received 5, closing 11.</summary>
    private protected string Shown()
    {
        static string Show(Observation period) =>
            $"{period.Key}{period.Step} {period.State}+{period.Action}>{period.NextState}"
            + (period.Waste is { } waste ? $" waste {waste}" : "")
            + (period.Demand is { } demand ? $" demand {demand}" : "")
            + (period.InStock ? "" : " ran out");
        return string.Join("; ", Closed.Select(Show));
    }
}
