using System.Buffers;
using System.Text.Json;
using QcdMdp.Streaming.Events;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Streaming.Tests.Fuzzing;

/// <summary>What is read also goes on to a controller, since no message may stop the stream.</summary>
public class MessageFuzzTests
{
    private static readonly string[] Observations =
    [
        """{"key":"sku-1","step":14,"state":0,"action":5,"nextState":0}""",
        """{"key":"sku-1","step":2,"state":1,"action":1,"nextState":1,"reward":-3.5,"id":"m17"}""",
        """{"key":"sku-1","step":0,"state":1,"reset":true,"onOrder":[4,5],"time":"2026-03-10T09:14:00+01:00"}""",
        """{"key":"é","step":3,"state":9,"action":4,"nextState":2,"demand":10,"waste":1,"due":[0,6],"inStock":false}""",
        """{"key":"é","step":4,"state":2,"action":0,"nextState":2,"closed":true,"time":"2026-03-11","x":{"y":[1]}}""",
    ];

    private static readonly PeriodOptions Paris = new()
    {
        TimeZone = TimeZoneInfo.FindSystemTimeZoneById(TillShop.Zone),
        Lateness = TimeSpan.FromHours(1),
    };

    [Theory]
    [InlineData("config/shop.json")]
    [InlineData("config/adaptive.json")]
    [InlineData("tests/Shared/Stored/v1-seasonal.json")]
    [InlineData("tests/Shared/Stored/v1-mdp-window.json")]
    [InlineData("tests/Shared/Stored/v4-terms.json")]
    [InlineData("tests/Shared/Stored/v4-recurring.json")]
    [InlineData("tests/Shared/Stored/v4-learning.json")]
    public void A_damaged_observation_gets_a_decision_or_a_reason(string scenario)
    {
        const int MessagesInALife = 30;
        var plan = Scenario.Load(Repository.File(scenario)).Plan();
        var reader = new ObservationReader();
        var controllers = new ControllerSet(plan);
        var count = 0;

        Fuzzer.OnText(Observations, rounds: 3000, TryDecide);

        bool TryDecide(byte[] message)
        {
            // A key that has leapt to a far step would turn down all that follow.
            controllers = ++count % MessagesInALife == 0 ? new ControllerSet(plan) : controllers;
            var isRead = reader.Read(message, out var observation) is null;
            return isRead && IsDecided(controllers, observation);
        }
    }

    [Fact]
    public void A_damaged_event_among_good_ones_is_counted_or_gets_a_reason()
    {
        var plan = Scenarios.Adaptive.Plan();
        var reader = new EventReader(Paris.TimeZone);
        var received = new DateTimeOffset(2026, 3, 12, 0, 0, 0, TimeSpan.Zero);
        var till = File.ReadAllText(Repository.File("config/logs/events.jsonl"));

        Fuzzer.OnText([till, till.Replace("}", ",\"sure\":true}")], rounds: 1000, IsAllCounted);

        bool IsAllCounted(byte[] lines)
        {
            var periods = new PeriodSet(Paris);
            var controllers = new ControllerSet(plan);
            var isAllCounted = true;
            foreach (var line in lines.AsSpan().TrimEnd((byte)'\n').Split((byte)'\n'))
            {
                var isRead = reader.Read(lines.AsSpan(line), out var stockEvent) is null;
                isAllCounted &= isRead && periods.Add(stockEvent, received) is null;
                DecideClosed(periods, controllers);
            }

            periods.CloseAll();
            DecideClosed(periods, controllers);
            return isAllCounted;
        }
    }

    private static void DecideClosed(PeriodSet periods, ControllerSet controllers)
    {
        while (periods.TryTake(out var observation))
        {
            IsDecided(controllers, observation);
        }
    }

    // A decision must be one that can be carried out, and that another parser can read.
    private static bool IsDecided(ControllerSet controllers, Observation observation)
    {
        if (!controllers.TryReceive(observation, notices: null, out var decision))
        {
            return false;
        }

        var json = new ArrayBufferWriter<byte>();
        MessageWriter.Write(json, decision);
        using var written = JsonDocument.Parse(json.WrittenMemory);
        Assert.InRange(written.RootElement.GetProperty("action").GetInt32(), 0, int.MaxValue);
        Assert.True(double.IsFinite(decision.Statistic));
        return true;
    }
}
