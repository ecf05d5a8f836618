using System.Diagnostics.Metrics;
using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Reactive.Testing;

namespace QcdMdp.Hosting.Tests;

/// <summary>A scenario that changes under a worker, in virtual time.</summary>
public sealed class LiveChangeTests : IAsyncLifetime
{
    private const string Shelf = """
        { "inventory": { "holdingCost": 1, "shortageCost": 9 }, "items": "items.csv",
          "controller": { "type": "adaptive" } }
        """;

    private readonly TempFolder _folder = new();
    private readonly TestScheduler _clock = new();
    private readonly Channel<Observation> _input = Channel.CreateUnbounded<Observation>();
    private readonly Channel<Decision> _output = Channel.CreateUnbounded<Decision>();
    private IHost _host;

    public async ValueTask InitializeAsync()
    {
        _folder.Write("items.csv", "key,packSize\na,1\n");
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<System.Reactive.Concurrency.IScheduler>(_clock);
        builder.Services.AddQcdMdp(options => options.Scenario = _folder.Write("live.json", Shelf));
        builder.Services.AddQcdMdpSource(_ => _input.Reader.ReadAllAsync());
        builder.Services.AddQcdMdpSink((_, decision, token) => _output.Writer.WriteAsync(decision, token));
        _host = builder.Build();
        await _host.StartAsync();
        for (var step = 1; step <= 30; step++)
        {
            await DecideAsync(new Observation("a", step, 5, 10, 5));
        }
    }

    public async ValueTask DisposeAsync()
    {
        _input.Writer.Complete();
        await _host.StopAsync();
        _host.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("items.csv", "key,packSize\na,24\n", 24)]
    [InlineData("items.csv", "key,packSize\na,24", 0)]
    [InlineData("items.csv", "key,packSize\na,many\n", 0)]
    [InlineData("items.csv", "", 0)]
    [InlineData(
        "live.json",
        """
            { "inventory": { "holdingCost": 1, "shortageCost": 9, "minimumOrder": 17 },
              "controller": { "type": "adaptive" } }
            """,
        17
    )]
    [InlineData(
        "live.json",
        """{ "inventory": { "holdingCost": 1, "shortageCost": 9, "minimumOrder": 17 }, "contr""",
        0
    )]
    [InlineData(
        "live.json",
        """
            { "inventory": { "holdingCost": 1, "shortageCost": 9, "minimumOrder": 17 },
              "seasonality": { "period": 4 },
              "controller": { "type": "adaptive" } }
            """,
        0
    )]
    public async Task A_good_file_is_taken_up_within_two_seconds_and_any_other_changes_nothing(
        string file,
        string text,
        int newOrder
    )
    {
        var request = Observation.Request("a", step: 30, state: 0);
        var before = await DecideAsync(request);

        _folder.Write(file, text);
        _clock.AdvanceBy(TimeSpan.FromSeconds(2).Ticks);

        var after = await DecideAsync(request);
        Assert.InRange(before.Action, 10, 15);
        Assert.Equal((newOrder == 0 ? before.Action : newOrder, before.Forecast), (after.Action, after.Forecast));
    }

    [Fact]
    public async Task A_calendar_that_changes_is_taken_up()
    {
        var request = Observation.Request("a", step: 30, state: 0) with
        {
            Time = new DateTimeOffset(2026, 9, 13, 0, 0, 0, default),
        };
        var usual = (await DecideAsync(request)).Forecast.Value;
        _folder.Write("live.json", Shelf.Replace("\"items\": \"items.csv\"", "\"calendar\": \"plan.csv\""));

        foreach (var (rows, factor) in new[] { ("2026-09-14,2\n", 2), ("2026-09-14,30\n", 30), ("2026-09-14,5", 30) })
        {
            _folder.Write("plan.csv", "date,factor\n" + rows);
            _clock.AdvanceBy(TimeSpan.FromSeconds(2).Ticks);
            Assert.Equal(factor * usual, (await DecideAsync(request)).Forecast.Value, tolerance: 0.1);
        }
    }

    [Fact]
    public async Task A_file_of_the_same_size_and_time_is_taken_up()
    {
        var written = File.GetLastWriteTimeUtc(_folder["items.csv"]);

        File.SetLastWriteTimeUtc(_folder.Write("items.csv", "key,packSize\na,8\n"), written);
        _clock.AdvanceBy(TimeSpan.FromSeconds(2).Ticks);

        Assert.Equal(0, (await DecideAsync(Observation.Request("a", step: 30, state: 0))).Action % 8);
    }

    [Fact]
    public void A_metric_stands_at_one_for_as_long_as_the_file_is_refused()
    {
        var readings = new List<int>();
        var meters = _host.Services.GetRequiredService<IMeterFactory>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == "qcdmdp.scenario_refused" && instrument.Meter.Scope == meters)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<int>((_, value, _, _) => readings.Add(value));
        listener.Start();

        foreach (var text in new[] { Shelf, "{", Shelf })
        {
            _folder.Write("live.json", text);
            _clock.AdvanceBy(TimeSpan.FromSeconds(2).Ticks);
            listener.RecordObservableInstruments();
        }

        Assert.Equal([0, 1, 0], readings);
    }

    private async Task<Decision> DecideAsync(Observation observation)
    {
        _input.Writer.TryWrite(observation);
        return await _output.Reader.ReadAsync();
    }
}
