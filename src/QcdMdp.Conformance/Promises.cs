using System.Text;
using System.Text.Json;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Conformance;

/// <summary>What each <see cref="ConformanceCheck"/> does.</summary>
internal static class Promises
{
    /// <summary>With twenty keys, enough messages for several batches, and few enough for a slow broker.</summary>
    private const int Rounds = 60;

    private const int Crashes = 3;

    public static Task InOrderAsync(Trial trial) => UndisturbedAsync(trial, Workload.OfObservations(Rounds));

    public static async Task ThroughCrashesAsync(Trial trial, CrashPoint point)
    {
        var load = Workload.OfObservations(Rounds);
        await CrashRepeatedlyAsync(trial, load, Enumerable.Repeat(point, Crashes)).ConfigureAwait(false);
        await FinishAsync(trial, load).ConfigureAwait(false);
    }

    public static async Task EventsAsync(Trial trial)
    {
        trial.Period = "day";
        var load = Workload.OfEvents(days: Rounds / 2);
        await CrashRepeatedlyAsync(trial, load, Enum.GetValues<CrashPoint>()).ConfigureAwait(false);
        await FinishAsync(trial, load).ConfigureAwait(false);
    }

    public static async Task ThroughOutageAsync(Trial trial)
    {
        var load = Workload.OfObservations(3 * Rounds);
        var sentBefore = 2 * load.Messages.Length / 3;
        await trial.PrepareAsync().ConfigureAwait(false);
        await trial.SendAsync(load.Messages[..sentBefore]).ConfigureAwait(false);

        // A broker may record a new queue on disk a moment late. RabbitMQ 3.10 never starts one that it had not.
        await Task.Delay(TimeSpan.FromSeconds(2), trial.Cancellation).ConfigureAwait(false);
        trial.StartWorker();
        await trial.WaitForDecisionsAsync(1).ConfigureAwait(false);
        await trial.Broker.InterruptAsync(trial.Cancellation).ConfigureAwait(false);
        await trial.SendAsync(load.Messages[sentBefore..]).ConfigureAwait(false);
        await FinishAsync(trial, load).ConfigureAwait(false);
    }

    public static async Task DeadLettersAsync(Trial trial)
    {
        SentMessage[] bad = [new("x", "not JSON, née"), new("x", ""), new("x", """{"key":"x","step":1,"state":-1}""")];
        var load = Workload.OfObservations(rounds: 1);
        await trial.PrepareAsync().ConfigureAwait(false);
        await trial.SendAsync([.. bad, .. load.Messages]).ConfigureAwait(false);
        trial.StartWorker();

        var letters = await WaitForLettersAsync(trial, found => found.Count >= bad.Length).ConfigureAwait(false);
        Trial.Ensure(
            letters.Select(TextOf).Order().SequenceEqual(bad.Select(message => message.Body).Order()),
            "The dead letters are not the bad messages."
        );
        Trial.Ensure(letters.TrueForAll(letter => letter.Reason.Length > 0), "A dead letter has no reason.");

        // It is as bad as before, so it comes back under a new id.
        var chosen = letters.Single(letter => TextOf(letter) == bad[0].Body);
        await trial.DeadLetters.VisitAsync(letter => letter.Id == chosen.Id, trial.Cancellation).ConfigureAwait(false);
        letters = await WaitForLettersAsync(trial, found =>
                found.Exists(letter => TextOf(letter) == bad[0].Body && letter.Id != chosen.Id)
            )
            .ConfigureAwait(false);
        Trial.Ensure(letters.Count == bad.Length, "Sending a dead letter again must remove it, and no other.");
        await FinishAsync(trial, load).ConfigureAwait(false);
    }

    public static Task OddKeysAsync(Trial trial)
    {
        string[] keys = ["a.b", "*", ">", "#", "two words", "line\r\nbreak", "库存", new string('é', 200)];
        Observation[] requests = [.. keys.Select(key => Observation.Request(key, step: 0, state: 1))];
        return UndisturbedAsync(
            trial,
            Workload.Of(requests, request => Invariant($"t{Array.IndexOf(keys, request.Key)}"))
        );
    }

    public static async Task TraceAsync(Trial trial)
    {
        const string TraceId = "4bf92f3577b34da6a3ce929d0e0e4736";
        var load = Workload.OfObservations(rounds: 1);
        load.Messages[0] = load.Messages[0] with { TraceParent = $"00-{TraceId}-00f067aa0ba902b7-01" };
        load.Messages[1] = load.Messages[1] with { TraceParent = "not a trace" };
        await trial.PrepareAsync().ConfigureAwait(false);
        await trial.SendAsync(load.Messages).ConfigureAwait(false);

        // The decision then comes from the outbox, which must have kept the trace.
        await trial.CrashAsync(CrashPoint.AfterCommit).ConfigureAwait(false);
        trial.StartWorker();
        var published = await FinishAsync(trial, load).ConfigureAwait(false);
        var inTrace = published.FindAll(message =>
            message.TraceParent?.Contains(TraceId, StringComparison.Ordinal) == true
        );
        Trial.Ensure(
            inTrace is [var only] && only.Body == load.Decisions[0],
            "A trace must reach its own decision, and no other."
        );
    }

    private static async Task UndisturbedAsync(Trial trial, Workload load)
    {
        await trial.PrepareAsync().ConfigureAwait(false);
        trial.StartWorker();
        await trial.SendAsync(load.Messages).ConfigureAwait(false);
        await FinishAsync(trial, load).ConfigureAwait(false);
    }

    /// <summary>
    /// Each life gets a part of the load, so that it has a new batch to crash in. The last one is left running.
    /// </summary>
    private static async Task CrashRepeatedlyAsync(Trial trial, Workload load, IEnumerable<CrashPoint> points)
    {
        var parts = new Queue<SentMessage[]>(load.Messages.Chunk((load.Messages.Length / (Crashes + 1)) + 1));
        await trial.PrepareAsync().ConfigureAwait(false);
        foreach (var point in points)
        {
            await trial.SendAsync(parts.Dequeue()).ConfigureAwait(false);
            await trial.CrashAsync(point).ConfigureAwait(false);
        }

        await trial.SendAsync(parts.Dequeue()).ConfigureAwait(false);
        trial.StartWorker();
    }

    private static async Task<List<PublishedMessage>> FinishAsync(Trial trial, Workload load)
    {
        var published = await trial.FinishAsync(load.Decisions.Length).ConfigureAwait(false);

        // The sort is stable, so it keeps each key's own order.
        var expected = load.Decisions.OrderBy(KeyOf, StringComparer.Ordinal).ToList();
        var actual = published.Select(message => message.Body).OrderBy(KeyOf, StringComparer.Ordinal).ToList();
        var wrong = expected.Zip(actual).FirstOrDefault(pair => pair.First != pair.Second);
        Trial.Ensure(wrong.First is null, $"The decision {wrong.First} was due, and {wrong.Second} came.");
        Trial.Ensure(
            actual.Count == expected.Count,
            Invariant($"{expected.Count} decisions were due, and {actual.Count} came.")
        );
        return published;
    }

    private static async Task<List<DeadLetter>> WaitForLettersAsync(Trial trial, Predicate<List<DeadLetter>> areThere)
    {
        var letters = new List<DeadLetter>();
        await trial.WaitUntilAsync(LookAsync, "the dead letters are there").ConfigureAwait(false);
        return letters;

        async Task<bool> LookAsync()
        {
            letters.Clear();
            await trial.DeadLetters.VisitAsync(Keep, trial.Cancellation).ConfigureAwait(false);
            return areThere(letters);
        }

        bool Keep(DeadLetter letter)
        {
            letters.Add(letter);
            return false;
        }
    }

    private static string TextOf(DeadLetter letter) => Encoding.UTF8.GetString(letter.Body.Span);

    private static string? KeyOf(string decision)
    {
        using var json = JsonDocument.Parse(decision);
        return json.RootElement.GetProperty("key").GetString();
    }
}
