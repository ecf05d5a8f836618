namespace QcdMdp.Calendars;

/// <summary>What a log has shown of all that is known ahead.</summary>
/// <param name="Drivers">Those that varied in it.</param>
/// <param name="Occasions">Those that it bore out.</param>
/// <param name="Variation">
/// How far one promotion or feast differs from the next, as a share of the logarithm of its factor.
/// </param>
/// <param name="LastDay">When the log's last period began, if it has dates.</param>
internal sealed record LearnedEffects(
    IReadOnlyList<LearnedDriver> Drivers,
    IReadOnlyList<LearnedOccasion> Occasions,
    double Variation,
    DateOnly? LastDay
);
