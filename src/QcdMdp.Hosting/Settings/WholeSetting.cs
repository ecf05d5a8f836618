using QcdMdp.Simulation;

namespace QcdMdp.Hosting.Settings;

/// <summary>A setting that is a whole number: its range, and its place in the options.</summary>
internal sealed record WholeSetting(
    string Name,
    long Min,
    long Max,
    Func<QcdMdpOptions, long?> Get,
    Action<QcdMdpOptions, long> Set
)
{
    private const int MillisecondsADay = 86_400_000;

    /// <summary>Some weeks, which is within what a timer can wait.</summary>
    private const int MostIdleSeconds = 2_000_000;

    /// <summary>Four months. The timer behind it runs four times as often.</summary>
    private const int MostSilentSeconds = 10_000_000;

    private const int MostKeysInMemory = 1_000_000_000;

    public static IReadOnlyList<WholeSetting> All { get; } =
    [
        new(
            nameof(QcdMdpOptions.Items),
            1,
            PlantFleet.MaxItems,
            options => options.Items,
            (options, value) => options.Items = (int)value
        ),
        new(
            nameof(QcdMdpOptions.Steps),
            0,
            ObservationRules.MaxStep,
            options => options.Steps,
            (options, value) => options.Steps = value
        ),
        new(
            nameof(QcdMdpOptions.Interval),
            0,
            MillisecondsADay,
            options => options.Interval,
            (options, value) => options.Interval = (int)value
        ),
        new(
            nameof(QcdMdpOptions.Seed),
            int.MinValue,
            int.MaxValue,
            options => options.Seed,
            (options, value) => options.Seed = (int)value
        ),
        new(
            nameof(QcdMdpOptions.IdleSeconds),
            1,
            MostIdleSeconds,
            options => options.IdleSeconds,
            (options, value) => options.IdleSeconds = (int)value
        ),
        new(
            nameof(QcdMdpOptions.MaxKeysInMemory),
            1,
            MostKeysInMemory,
            options => options.MaxKeysInMemory,
            (options, value) => options.MaxKeysInMemory = (int)value
        ),
        new(
            nameof(QcdMdpOptions.RetireAfter),
            1,
            int.MaxValue,
            options => options.RetireAfter,
            (options, value) => options.RetireAfter = (int)value
        ),
        new(
            nameof(QcdMdpOptions.SilentSeconds),
            1,
            MostSilentSeconds,
            options => options.SilentSeconds,
            (options, value) => options.SilentSeconds = (int)value
        ),
    ];
}
