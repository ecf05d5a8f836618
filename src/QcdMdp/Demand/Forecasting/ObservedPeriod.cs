namespace QcdMdp.Forecasting;

/// <summary>One period, as a <see cref="Forecaster"/> learns from it.</summary>
/// <param name="Units">The units sold, or demanded.</param>
public readonly record struct ObservedPeriod(double Units)
{
    /// <summary>True if the item sold out, so that demand may have been more. A floor of 0 says nothing.</summary>
    public bool IsFloor { get; init; }

    /// <summary>True if nobody could buy. The period is no evidence, but the seasons move on.</summary>
    public bool Closed { get; init; }

    /// <summary>When the period began. It gives the weekday and the time of year.</summary>
    public DateTimeOffset? Time { get; init; }

    /// <inheritdoc cref="Observation.Drivers"/>
    public IReadOnlyDictionary<string, double>? Drivers { get; init; }
}
