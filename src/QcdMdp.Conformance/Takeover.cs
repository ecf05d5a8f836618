using System.Text.Json;

namespace QcdMdp.Conformance;

/// <summary>
/// A worker crashes in a batch, and a standby with a store of its own takes over. The first is restarted, waits, and
/// takes over again.
/// </summary>
internal static class Takeover
{
    private const int Rounds = 40;
    private const int Parts = 4;

    public static async Task RunAsync(Trial first, CrashPoint point)
    {
        if (!first.Broker.HasStandby)
        {
            return;
        }

        var load = Workload.OfObservations(Rounds);
        var parts = load.Messages.Chunk(load.Messages.Length / Parts).ToArray();
        var standby = new Trial(first.Broker, first.Cancellation);
        await using var owned = standby.ConfigureAwait(false);

        await first.PrepareAsync().ConfigureAwait(false);
        first.StartWorker();
        await first.SendAsync(parts[0]).ConfigureAwait(false);
        await WaitForAnswersAsync(first, parts[0].Length).ConfigureAwait(false);
        standby.StartWorker();
        await first.CrashOnAsync(parts[1], point).ConfigureAwait(false);

        await standby.SendAsync(parts[2]).ConfigureAwait(false);
        await WaitForAnswersAsync(standby, load.Messages.Length - parts[^1].Length).ConfigureAwait(false);
        first.StartWorker();
        await standby.DisposeAsync().ConfigureAwait(false);

        await first.SendAsync(parts[^1]).ConfigureAwait(false);
        await WaitForAnswersAsync(first, load.Messages.Length).ConfigureAwait(false);
        await first.DisposeAsync().ConfigureAwait(false);
        Judge(
            await first.Broker.ReadDecisionsAsync(first.Cancellation).ConfigureAwait(false),
            load,
            first.Broker.MayRepeat
        );
    }

    // Where the broker cannot give old messages again, each worker knows other steps, and so decides differently.
    private static void Judge(IReadOnlyList<PublishedMessage> published, Workload load, bool mayRepeat)
    {
        var heeded = published.DistinctBy(message => message.Id).Select(message => message.Body).ToList();
        var expected = load.Decisions.Select(NameOf).OrderBy(name => name.Key, StringComparer.Ordinal);
        Trial.Ensure(
            heeded.Select(NameOf).OrderBy(name => name.Key, StringComparer.Ordinal).SequenceEqual(expected),
            "A consumer that skips the ids it has seen must get each key's steps once and in order."
        );
        Trial.Ensure(mayRepeat || published.Count == heeded.Count, "A decision was published more than once.");
        Trial.Ensure(mayRepeat || !heeded.Except(load.Decisions).Any(), "A worker that took over decided differently.");
    }

    private static Task WaitForAnswersAsync(Trial trial, int count) =>
        trial.WaitUntilAsync(
            async () =>
                (await trial.Broker.ReadDecisionsAsync(trial.Cancellation).ConfigureAwait(false))
                    .DistinctBy(message => NameOf(message.Body))
                    .Count() >= count,
            Invariant($"{count} observations have a decision")
        );

    private static (string? Key, long Step) NameOf(string decision)
    {
        using var json = JsonDocument.Parse(decision);
        return (json.RootElement.GetProperty("key").GetString(), json.RootElement.GetProperty("step").GetInt64());
    }
}
