namespace QcdMdp.Conformance;

/// <summary>One promise of the worker, tried on a real broker with the real pipeline.</summary>
/// <example>
/// Under xUnit, the names are the data of a theory:
/// <code>
/// public static TheoryData&lt;string&gt; Checks => [.. ConformanceCheck.All.Select(check => check.Name)];
/// </code>
/// Each case starts a broker of its own, as an <see cref="IBrokerUnderTest"/>, and runs its check:
/// <code>
/// await ConformanceCheck.Named(name).RunAsync(broker);
/// </code>
/// </example>
public sealed class ConformanceCheck
{
    private readonly Func<Trial, Task> _run;

    private ConformanceCheck(string name, Func<Trial, Task> run)
    {
        Name = name;
        _run = run;
    }

    /// <summary>The whole suite.</summary>
    public static IReadOnlyList<ConformanceCheck> All { get; } =
    [
        new("each key is decided in order", Promises.InOrderAsync),
        new("a crash before the commit loses nothing", trial =>
            Promises.ThroughCrashesAsync(trial, CrashPoint.BeforeCommit)
        ),
        new("a crash after the commit counts nothing twice", trial =>
            Promises.ThroughCrashesAsync(trial, CrashPoint.AfterCommit)
        ),
        new("a crash after publishing changes no decision", trial =>
            Promises.ThroughCrashesAsync(trial, CrashPoint.AfterPublish)
        ),
        new("events are counted once through crashes", Promises.EventsAsync),
        new("an outage is ridden out", Promises.ThroughOutageAsync),
        new("a standby finishes a committed batch, and the first worker comes back", trial =>
            Takeover.RunAsync(trial, CrashPoint.AfterCommit)
        ),
        new("a standby repeats a published batch under its ids, and the first worker comes back", trial =>
            Takeover.RunAsync(trial, CrashPoint.AfterPublish)
        ),
        new("a bad message is a dead letter that can be sent again", Promises.DeadLettersAsync),
        new("any key is only text", Promises.OddKeysAsync),
        new("a trace is carried to the decision", Promises.TraceAsync),
    ];

    /// <summary>The promise, in a few words.</summary>
    public string Name { get; }

    /// <summary>One of <see cref="All"/>.</summary>
    public static ConformanceCheck Named(string name) =>
        All.FirstOrDefault(check => check.Name == name)
        ?? throw new ArgumentException($"There is no check {MessageText.Quote(name)}.", nameof(name));

    /// <summary>Runs workers in this process, with state in memory that outlasts their crashes.</summary>
    /// <exception cref="ConformanceException">
    /// The promise is broken, or the work does not finish in a minute.
    /// </exception>
    public async Task RunAsync(IBrokerUnderTest broker, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(broker);
        var trial = new Trial(broker, cancellationToken);
        await using var owned = trial.ConfigureAwait(false);
        await _run(trial).ConfigureAwait(false);
    }
}
