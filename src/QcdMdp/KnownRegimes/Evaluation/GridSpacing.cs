namespace QcdMdp.Evaluation;

/// <summary>
/// How precisely a controller is measured: the nats between the points of a <see cref="StatisticGrid"/>. Time grows as
/// the spacing shrinks. The values are working choices, not derived.
/// </summary>
internal static class GridSpacing
{
    /// <summary>For the many candidates of a search.</summary>
    public const double ForSearch = 0.1;

    /// <summary>For figures that are reported.</summary>
    public const double ForReport = 0.01;

    /// <summary>No grid is made finer than this.</summary>
    public const double Finest = ForReport / 2;

    /// <summary>
    /// Asks for simulation, where that is affordable. It is for the mean time between false alarms, whose jumps any
    /// grid blurs.
    /// </summary>
    public const double NoGrid = 0;
}
