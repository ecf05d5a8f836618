using System.Diagnostics.Metrics;
using Microsoft.Extensions.Hosting;

namespace QcdMdp.Benchmarks;

internal static class WorkerRun
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(5);

    /// <summary>
    /// Starts a worker, and stops it once its own metric says that it has published so many decisions.
    /// </summary>
    public static async Task UntilPublishedAsync(IHost worker, int decisions)
    {
        var published = 0L;
        using var host = worker;
        await host.StartAsync();
        using var steps = ListenTo("qcdmdp.steps", count => published = count);
        while (published < decisions)
        {
            await Task.Delay(PollInterval);
            steps.RecordObservableInstruments();
        }

        await host.StopAsync();
    }

    private static MeterListener ListenTo(string metric, Action<long> onValue)
    {
        var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == metric)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((_, value, _, _) => onValue(value));
        listener.Start();
        return listener;
    }
}
