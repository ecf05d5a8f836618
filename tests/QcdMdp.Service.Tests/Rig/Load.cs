namespace QcdMdp.Service.Tests.Rig;

/// <summary>Observations over a thousand keys, and the decisions that an undisturbed replay gives them.</summary>
/// <remarks>A longer load starts with the messages of a shorter one.</remarks>
internal sealed class Load
{
    public const int Keys = 1000;

    private const int FullShelf = 12;

    public Load(int count, Func<string, string> tokenOf = null)
    {
        var random = new Random(1);
        var stock = new int[Keys];
        Observations = new Observation[count];
        for (var index = 0; index < count; index++)
        {
            // Each key's demand rises in a round of its own.
            var (round, key) = Math.DivRem(index, Keys);
            var demand = random.Next(round > key % 300 ? 14 : 4);
            var opening = stock[key];
            stock[key] = Math.Max(0, FullShelf - demand);
            Observations[index] = new Observation($"k{key}", round + 1, opening, FullShelf - opening, stock[key]);
        }

        Messages =
        [
            .. Observations.Select(observation =>
                (tokenOf?.Invoke(observation.Key) ?? observation.Key, ReferenceTrace.Line(observation))
            ),
        ];
    }

    public Observation[] Observations { get; }

    public (string Token, string Body)[] Messages { get; }

    /// <summary>The decision for each message, as JSON.</summary>
    public async Task<string[]> ReplayAsync()
    {
        using var folder = new TempFolder();
        var log = folder.Write("log.jsonl", string.Join('\n', Messages.Select(message => message.Body)));
        var replay = await QcdmdpAsync(0, "replay", log, "--scenario", "config/shop.json");
        return replay.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    public async Task AssertDecidedOnceAndInOrderAsync(Broker broker)
    {
        var published = await broker.ReadAsync(Broker.Out);
        await AssertDecidedOnceAndInOrderAsync(published.Select(message => (message.Subject, message.Body)));
        Assert.Equal(0, await broker.CountAsync(Broker.Dead));
    }

    public async Task AssertDecidedOnceAndInOrderAsync(IEnumerable<(string Subject, string Body)> published)
    {
        var subjects = Messages.Select(message => "qcdmdp.out." + message.Token);
        IEnumerable<(string Subject, string Body)> expected = subjects.Zip(await ReplayAsync());

        // The sort is stable, so it keeps each key's own order.
        Assert.Equal(
            expected.OrderBy(message => message.Subject, StringComparer.Ordinal),
            published.OrderBy(message => message.Subject, StringComparer.Ordinal)
        );
    }
}
