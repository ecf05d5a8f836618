namespace QcdMdp.Service.Tests.Rig;

/// <summary>Observations over a thousand keys, and the decisions that an undisturbed replay gives them.</summary>
/// <remarks>A longer load starts with the messages of a shorter one.</remarks>
internal sealed class Load
{
    public const int Keys = 1000;

    private const int FullShelf = 12;

    /// <summary>The longest load of a test. Only the soak's is longer.</summary>
    private const int LongestUsual = 200_000;

    // One replay serves all shorter loads, since they are its beginning.
    private static readonly Lazy<Task<string[]>> SharedReplay = new(() => new Load(LongestUsual).RunReplayAsync());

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
    public async Task<string[]> ReplayAsync() =>
        Messages.Length <= LongestUsual ? (await SharedReplay.Value)[..Messages.Length] : await RunReplayAsync();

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

        Assert.Equal(BySubject(expected), BySubject(published), StringComparer.Ordinal);
    }

    // Grouping keeps each subject's own order.
    private static string[] BySubject(IEnumerable<(string Subject, string Body)> messages) =>
        [
            .. messages
                .GroupBy(message => message.Subject)
                .OrderBy(group => group.Key, StringComparer.Ordinal)
                .Select(group => $"{group.Key}\n{string.Join('\n', group.Select(message => message.Body))}"),
        ];

    private async Task<string[]> RunReplayAsync()
    {
        using var folder = new TempFolder();
        var log = folder.Write("log.jsonl", string.Join('\n', Messages.Select(message => message.Body)));
        var replay = await QcdmdpAsync(0, "replay", log, "--scenario", UsualScenario.Path);
        return replay.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
