using System.Buffers;
using System.Reactive.Linq;
using System.Text;
using QcdMdp.Control;
using QcdMdp.Streaming;
using QcdMdp.Streaming.Events;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Conformance;

/// <summary>Messages for a check, and the decisions that they get with no broker in between.</summary>
/// <param name="Messages">The input.</param>
/// <param name="Decisions">Each key's decisions are in order among them.</param>
internal sealed record Workload(SentMessage[] Messages, string[] Decisions)
{
    private const int Keys = 20;
    private const int FullShelf = 30;

    /// <summary>
    /// With a lead time and a learned level, anything counted twice changes all of a key's later decisions.
    /// </summary>
    public static Plan Plan { get; } =
        new Scenario
        {
            Inventory = new()
            {
                HoldingCost = 1,
                ShortageCost = 9,
                LeadTime = 2,
            },
            Controller = new() { Type = ControllerType.Adaptive },
        }.Plan();

    /// <summary>Transitions, with requests and resets among them, whose steps would not give a repeat away.</summary>
    public static Workload OfObservations(int rounds)
    {
        const int RoundsPerRequest = 5;
        const int RoundsPerReset = 35;
        var observations = new List<Observation>();
        for (var round = 1; round <= rounds; round++)
        {
            for (var key = 0; key < Keys; key++)
            {
                var name = Invariant($"k{key}");
                observations.Add(
                    round % RoundsPerRequest == 0
                        ? Observation.Request(name, round, FullShelf) with
                        {
                            Reset = round % RoundsPerReset == 0,
                        }
                        : new Observation(name, round, 0, FullShelf, FullShelf - UnitsSold(round, key))
                );
            }
        }

        return Of(observations, observation => observation.Key);
    }

    public static Workload Of(IReadOnlyList<Observation> observations, Func<Observation, string> tokenOf) =>
        new(
            [
                .. observations.Select(observation => new SentMessage(
                    tokenOf(observation),
                    Text(json => MessageWriter.Write(json, observation))
                )),
            ],
            Decide(observations.ToObservable())
        );

    /// <summary>
    /// Receipts and sales with no ids, so that only the source can tell a repeat. A last tick closes the days.
    /// </summary>
    public static Workload OfEvents(int days)
    {
        var firstDay = new DateTimeOffset(2025, 1, 6, 0, 0, 0, TimeSpan.Zero);
        var events = new List<StockEvent>();
        for (var day = 0; day < days; day++)
        {
            var keys = Enumerable
                .Range(0, Keys)
                .Select(key => (Name: Invariant($"k{key}"), Sold: UnitsSold(day, key)))
                .ToList();
            events.AddRange(
                keys.Select(key => new StockEvent(key.Name, firstDay.AddDays(day), EventKind.Receipt, FullShelf))
            );
            events.AddRange(
                keys.Select(key => new StockEvent(key.Name, firstDay.AddDays(day + 0.5), EventKind.Sale, key.Sold))
            );
        }

        events.Add(StockEvent.Tick(firstDay.AddDays(days)));
        return new(
            [
                .. events.Select(sent => new SentMessage(
                    sent.Key ?? "tick",
                    Text(json => MessageWriter.Write(json, sent))
                )),
            ],
            Decide(events.ToObservable().Periods(new PeriodSet(new PeriodOptions())).Take(days * Keys))
        );
    }

    /// <summary>Any figures from 0 to 12 will do, as long as they vary.</summary>
    private static int UnitsSold(int round, int key) => ((round * round) + (7 * key)) % 13;

    private static string[] Decide(IObservable<Observation> observations) =>
        observations
            .Control(Plan)
            .Select(decision => Text(json => MessageWriter.Write(json, decision)))
            .ToArray()
            .Wait();

    private static string Text(Action<IBufferWriter<byte>> write)
    {
        var json = new ArrayBufferWriter<byte>();
        write(json);
        return Encoding.UTF8.GetString(json.WrittenSpan);
    }
}
