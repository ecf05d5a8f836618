namespace QcdMdp.Changes;

/// <summary>A part of a series in which nothing changes: a flat or sloped line, with noise around it.</summary>
/// <param name="First">The place of its first value, from 0.</param>
/// <param name="Last">The place of its last.</param>
/// <param name="FirstLevel">The line at the first.</param>
/// <param name="LastLevel">The line at the last.</param>
/// <param name="Spread">The deviation of its values from the line, without outliers.</param>
/// <param name="Change">What sets it apart from the stretch before. Null for the first.</param>
public sealed record SeriesStretch(
    int First,
    int Last,
    double FirstLevel,
    double LastLevel,
    double Spread,
    ChangeKind? Change
)
{
    /// <summary>What the level rises by in a step.</summary>
    public double Slope => Last > First ? (LastLevel - FirstLevel) / (Last - First) : 0;

    /// <summary>Looks back over a whole series, and marks the few changes that a person would.</summary>
    /// <param name="values">Evenly spaced, with NaN for a gap.</param>
    /// <returns>Its stretches in order, each of at least five values. None if no value is known.</returns>
    public static IReadOnlyList<SeriesStretch> FindAll(IReadOnlyList<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return values.Any(CleanSeries.IsKnown) ? new SeriesReview(new CleanSeries(values)).Stretches() : [];
    }
}
