namespace QcdMdp.Service.Tests;

/// <summary>Observations over a thousand keys, and the decisions that an undisturbed replay gives them.</summary>
internal sealed class Load
{
    private const int Keys = 1000;

    public Load(int count)
    {
        var random = new Random(1);
        var stock = new int[Keys];
        Messages =
        [
            .. Enumerable
                .Range(0, count)
                .Select(index =>
                {
                    var (round, key) = Math.DivRem(index, Keys);
                    var opening = stock[key];
                    stock[key] = Math.Max(0, 12 - random.Next(round > key % 300 ? 14 : 4));
                    return (
                        $"k{key}",
                        $$"""{"key":"k{{key}}","step":{{round + 1}},"state":{{opening}},"action":{{12 - opening}},"nextState":{{stock[key]}}}"""
                    );
                }),
        ];
    }

    public (string Token, string Body)[] Messages { get; }

    public async Task AssertDecidedOnceAndInOrderAsync(Broker broker)
    {
        using var folder = new TempFolder();
        var replay = await QcdmdpAsync(
            0,
            "replay",
            folder.Write("log.jsonl", string.Join('\n', Messages.Select(message => message.Body))),
            "--scenario",
            "config/shop.json"
        );
        var expected = Messages.Zip(replay.Output.Split('\n'), (message, decision) =>
            ("qcdmdp.out." + message.Token, decision)
        );
        var published = (await broker.ReadAsync(Broker.Out)).Select(message => (message.Subject, message.Body));

        // The sort is stable, so it keeps each key's own order.
        Assert.Equal(
            expected.OrderBy(pair => pair.Item1, StringComparer.Ordinal),
            published.OrderBy(pair => pair.Subject, StringComparer.Ordinal)
        );
        Assert.Equal(0, await broker.CountAsync(Broker.Dead));
    }
}
