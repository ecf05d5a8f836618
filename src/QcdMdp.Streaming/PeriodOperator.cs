using System.Reactive.Disposables;
using System.Reactive.Linq;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming;

/// <summary>Folds sales, receipts and counts into the observations that <c>Control</c> takes.</summary>
/// <remarks>
/// A period closes once events are dated past its end plus the lateness, and never before the real clock is. While
/// events come about when they happen, that clock closes it too. Every known key then gets a transition, also one that
/// sold nothing. A bad event or a wrong clock is a notice, and never ends the stream.
/// </remarks>
/// <example><code>
/// var paris = TimeZoneInfo.FindSystemTimeZoneById("Europe/Paris");
/// till.Periods(new PeriodOptions { TimeZone = paris, Lateness = TimeSpan.FromHours(1) })
///     .Control(plan)
///     .Subscribe(decision => Order(decision.Key, decision.Action));
/// </code></example>
public static class PeriodOperator
{
    /// <summary>
    /// Each subscription has periods of its own, and closes those still open when its source completes.
    /// </summary>
    /// <param name="events">The events of one key or many.</param>
    /// <param name="options">The periods, the lateness and the clock.</param>
    /// <exception cref="ArgumentOutOfRangeException">The lateness is negative or too long.</exception>
    public static IObservable<Observation> Periods(this IObservable<StockEvent> events, PeriodOptions options)
    {
        // So that wrong options are refused here, and not at some later subscription.
        _ = new PeriodSet(options);
        return Fold(events, () => new PeriodSet(options), closesAtEnd: true);
    }

    /// <summary>
    /// The same on periods that you hold. The source's end closes nothing, so that they can carry on.
    /// </summary>
    /// <param name="events">The events of one key or many.</param>
    /// <param name="periods">The state, with the options.</param>
    public static IObservable<Observation> Periods(this IObservable<StockEvent> events, PeriodSet periods)
    {
        ArgumentNullException.ThrowIfNull(periods);
        return Fold(events, () => periods, closesAtEnd: false);
    }

    private static IObservable<Observation> Fold(
        IObservable<StockEvent> events,
        Func<PeriodSet> state,
        bool closesAtEnd
    )
    {
        ArgumentNullException.ThrowIfNull(events);
        return Observable.Create<Observation>(observer =>
        {
            var sink = new PeriodSink(state(), closesAtEnd, observer);
            return new CompositeDisposable(sink, events.SubscribeSafe(sink));
        });
    }
}
