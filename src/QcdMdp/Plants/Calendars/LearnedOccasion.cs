namespace QcdMdp.Calendars;

/// <summary>What a log has shown of some days at or near a feast.</summary>
/// <param name="Feast">The feast's name.</param>
/// <param name="Days">The days.</param>
/// <param name="Effect">The share that each adds to a day's demand. Those of one day add up.</param>
internal sealed record LearnedOccasion(string Feast, DaysAround Days, Effect Effect)
{
    /// <summary>The least that occasions leave of a day's demand, since sales are divided by that.</summary>
    public const double LeastFactor = 0.05;

    public string Name => Days.InWords(Feast);
}
