using System.Text.Json.Nodes;

namespace QcdMdp.Testing;

/// <summary>
/// A seeded shop that reports each day twice: as the events of its till, and as one transition for each item. The two
/// are written from the same shelf, with none of the project's code.
/// </summary>
internal sealed class TillShop
{
    public const string Zone = "Europe/Paris";

    /// <summary>A week before the clocks go forward.</summary>
    private static readonly DateTime FirstDay = new(2026, 3, 23);

    private readonly Random _random;
    private readonly List<Event> _events = [];

    public TillShop(int seed, int keys, int days)
    {
        _random = new Random(seed);
        var transitions = Enumerable.Range(0, keys).SelectMany(key => Trade($"k{key}", firstDay: key % 3, days));
        Transitions = [.. transitions];
        Events = [.. _events.OrderBy(sent => sent.Time)];
        End = At(days, hour: 0);
    }

    /// <summary>Key by key.</summary>
    public Observation[] Transitions { get; }

    /// <summary>In order of time.</summary>
    public Event[] Events { get; }

    /// <summary>When the last day ends.</summary>
    public DateTimeOffset End { get; }

    public static string Tick(DateTimeOffset time) =>
        new JsonObject { ["event"] = "tick", ["time"] = time }.ToJsonString();

    /// <summary>The events as they might arrive: each some time late, and one in ten twice.</summary>
    public Event[] Arrivals(TimeSpan mostLate)
    {
        var copies = Events.Concat(Events.Where(_ => _random.Next(10) == 0)).ToList();
        return [.. copies.OrderBy(sent => sent.Time + (_random.NextDouble() * mostLate))];
    }

    private static DateTimeOffset At(int day, double hour)
    {
        var clock = FirstDay.AddDays(day).AddHours(hour);
        return new DateTimeOffset(clock, TimeZoneInfo.FindSystemTimeZoneById(Zone).GetUtcOffset(clock));
    }

    private List<Observation> Trade(string key, int firstDay, int days)
    {
        var transitions = new List<Observation>();
        var stock = _random.Next(20);
        Send(key, At(firstDay, hour: 0), "count", stock);
        for (var day = firstDay; day < days; day++)
        {
            var opening = stock;
            var received = _random.Next(2) * _random.Next(16);
            var waste = 0;
            stock += Send(key, At(day, hour: 0.5), "receipt", received);
            for (var hour = 9; hour < 24; hour += 1 + _random.Next(6))
            {
                var time = At(day, hour + 0.99);
                switch (_random.Next(10))
                {
                    case 0:
                        waste += Send(key, time, "waste", Math.Min(stock, 1));
                        stock -= Math.Min(stock, 1);
                        break;

                    // A count finds units that the books did not have. They were there all along.
                    case 1:
                        opening += 2;
                        stock += 2;
                        Send(key, time, "count", stock);
                        break;
                    default:
                        stock -= Send(key, time, "sale", Math.Min(stock, 1 + _random.Next(3)));
                        break;
                }
            }

            var transition = new Observation(key, day - firstDay + 1, opening, received, stock);
            transitions.Add(transition with { Time = At(day, hour: 0), Waste = waste > 0 ? waste : null });
        }

        return transitions;
    }

    private int Send(string key, DateTimeOffset time, string kind, int quantity)
    {
        if (quantity > 0 || kind == "count")
        {
            _events.Add(new Event($"e{_events.Count}", key, time, kind, quantity));
        }

        return quantity;
    }

    internal sealed record Event(string Id, string Key, DateTimeOffset Time, string Kind, int Quantity)
    {
        public string Json =>
            new JsonObject
            {
                ["id"] = Id,
                ["key"] = Key,
                ["time"] = Time,
                ["event"] = Kind,
                ["quantity"] = Quantity,
            }.ToJsonString();
    }
}
