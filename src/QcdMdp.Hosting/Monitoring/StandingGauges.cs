using System.Diagnostics.Metrics;
using System.Reactive.Concurrency;
using QcdMdp.Hosting.Settings;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>
/// The metrics of troubles that last, though the worker is ready: a refused scenario, and wrong clocks.
/// </summary>
internal static class StandingGauges
{
    public static void Create(Meter meter, WorkerMonitor monitor, ScenarioWatch scenario, IScheduler scheduler)
    {
        IEnumerable<Measurement<double>> OfClock(Func<ClockSummary, double?> measure) =>
            ClockSummary.Of(monitor.Pipelines, scheduler.Now) is { } clock && measure(clock) is { } value
                ? [new(value)]
                : [];

        meter.CreateObservableGauge(
            "qcdmdp.scenario_refused",
            () => scenario.Refusal is null ? 0 : 1,
            description: "1 while the scenario file cannot be used, so that a restart would fail."
        );
        meter.CreateObservableGauge(
            "qcdmdp.event_time_behind",
            () => OfClock(clock => clock.SecondsBehind),
            unit: "s",
            description: "How far the events' clock is behind the real one. It is negative if it is ahead."
        );
        meter.CreateObservableGauge(
            "qcdmdp.events_held",
            () => OfClock(clock => clock.Held),
            description: "Events that wait for their time."
        );
        meter.CreateObservableGauge(
            "qcdmdp.wrong_clocks",
            () => OfClock(clock => clock.WrongClocks.Length),
            description: "Senders' clocks that are not believed."
        );
    }
}
