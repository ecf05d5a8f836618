namespace QcdMdp.Hosting;

/// <summary>The worker's settings: the <c>QcdMdp</c> section as an object, with the same names.</summary>
/// <remarks>They are checked when the host starts, and everything that is wrong is reported at once.</remarks>
public sealed class QcdMdpOptions
{
    /// <summary>The name of the source of simulated plants.</summary>
    public const string SimulatedSource = "simulated";

    /// <summary>The scenario file. A <see cref="QcdMdp.Plan"/> among the services stands in for it.</summary>
    public string? Scenario { get; set; }

    /// <summary>A plan file, which is used in place of <see cref="Scenario"/> and needs no solving.</summary>
    public string? Plan { get; set; }

    /// <summary>The name of the source: <c>simulated</c>, <c>stdin</c>, or one that has been added.</summary>
    public string Source { get; set; } = SimulatedSource;

    /// <summary>
    /// The folder for durable state. With neither this nor a state store among the services, there is none.
    /// </summary>
    public string? State { get; set; }

    /// <summary>
    /// Makes the worker read events in place of observations, and fold them into periods of this length: <c>day</c>,
    /// <c>week</c>, <c>month</c> or <c>HH:MM:SS</c>.
    /// </summary>
    public string? Period { get; set; }

    /// <summary>
    /// For events: whose clock says where a period starts, such as <c>Europe/Paris</c>. Left out, UTC.
    /// </summary>
    public string? TimeZone { get; set; }

    /// <summary>For events: how long after its end a period still takes them. Left out, no time.</summary>
    public TimeSpan? Lateness { get; set; }

    /// <summary>With <see cref="Period"/>: how long after midnight a trading day begins.</summary>
    public TimeSpan? DayStarts { get; set; }

    /// <summary>
    /// For events: a key that has had no stock and no event for this many periods is forgotten. Left out, none is.
    /// </summary>
    public int? RetireAfter { get; set; }

    /// <summary>A log of sales. Each key that has no state starts from what its past there teaches.</summary>
    public string? History { get; set; }

    /// <summary>With durable state: a key that is idle for one to two such times leaves memory.</summary>
    public int IdleSeconds { get; set; } = 600;

    /// <summary>With durable state: beyond about this many keys, idle ones leave memory sooner.</summary>
    public int MaxKeysInMemory { get; set; } = 1_000_000;

    /// <summary>Log a key, heard since the start, that has sent nothing for this long.</summary>
    public int? SilentSeconds { get; set; }

    /// <summary>Where to serve the status page, metrics and health: a loopback port, or an address and port.</summary>
    public string? Http { get; set; }

    /// <summary>
    /// For the simulated source: the number of plants. Left out, 1, or all those of the recorded demand.
    /// </summary>
    public int? Items { get; set; }

    /// <summary>
    /// The step at which each simulated plant ends, or 0 for none. Left out, 200, or all the recorded demand.
    /// </summary>
    public long? Steps { get; set; }

    /// <summary>The milliseconds between simulated steps.</summary>
    public int? Interval { get; set; }

    /// <summary>Fixes the simulation's random numbers.</summary>
    public int Seed { get; set; } = 1;

    /// <summary>When the simulated regime changes: <c>60</c>, <c>60:surge,120:normal</c> or <c>never</c>.</summary>
    public string? ChangeAt { get; set; }

    /// <summary>A log whose demand the simulated plants serve.</summary>
    public string? Demand { get; set; }

    /// <summary>The key under which the source and its sink are registered.</summary>
    internal string SourceKey => Source?.ToLowerInvariant() ?? SimulatedSource;
}
