namespace QcdMdp.Service.Tests.Rig;

/// <summary>A shop's events, out of order, and the decisions that the same days get as transitions.</summary>
internal sealed class EventLoad
{
    private static readonly TimeSpan Lateness = TimeSpan.FromHours(3);

    private readonly TillShop _shop;

    public EventLoad(int keys, int days)
    {
        _shop = new TillShop(seed: 1, keys, days);
        var events = _shop.Arrivals(Lateness).Select(sent => (sent.Key, sent.Json));
        Messages = [.. events, ("tick", TillShop.Tick(_shop.End + Lateness))];
    }

    public static string[] Arguments =>
        [
            "--scenario",
            "config/adaptive.json",
            "--period",
            "day",
            "--time-zone",
            TillShop.Zone,
            "--lateness",
            "03:00:00",
        ];

    public (string Token, string Body)[] Messages { get; }

    public int Decisions => _shop.Transitions.Length;

    public async Task AssertDecidedOnceAndInOrderAsync(Broker broker)
    {
        var plan = Scenario.Load(Repository.File("config/adaptive.json")).Plan();
        var controllers = _shop
            .Transitions.Select(day => day.Key)
            .Distinct()
            .ToDictionary(key => key, plan.CreateController);
        var expected = _shop.Transitions.Select(day => controllers[day.Key].Observe(day)).ToList();
        var published = await broker.ReadAsync(Broker.Out);
        var decisions = ReferenceTrace.Decisions(string.Join('\n', published.Select(message => message.Body)));

        // The sort is stable, so it keeps each key's own order.
        Assert.Equal(
            expected.OrderBy(decision => decision.Key, StringComparer.Ordinal),
            decisions.OrderBy(decision => decision.Key, StringComparer.Ordinal)
        );
        Assert.Equal(
            decisions.Select(decision => $"qcdmdp.out.{decision.Key}"),
            published.Select(message => message.Subject)
        );

        // Each event that was sent twice is one dead letter.
        await broker.HoldsAsync(Broker.Dead, Messages.Length - 1 - _shop.Events.Length);
        Assert.Equal(Messages.Length - 1 - _shop.Events.Length, await broker.CountAsync(Broker.Dead));
    }
}
