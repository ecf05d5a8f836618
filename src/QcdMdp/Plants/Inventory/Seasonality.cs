namespace QcdMdp.Inventory;

/// <summary>A cycle in demand, such as the days of the week.</summary>
/// <remarks>
/// Step 1 has the first factor. Where observations carry a time, a cycle of 7 starts on Monday and one of 12 in January
/// instead.
/// </remarks>
public sealed record Seasonality
{
    /// <summary>The hours in a week.</summary>
    internal const int MaxPeriod = 168;

    private const int DaysInWeek = 7;
    private const int MonthsInYear = 12;

    // Sanity limits: a season moves demand by at most a thousand times either way.
    private const double MinFactor = 0.001;
    private const double MaxFactor = 1000;

    /// <summary>The steps in a cycle. 1 tells the adaptive controller not to look for one.</summary>
    public required int Period { get; init; }

    /// <summary>
    /// What mean demand is multiplied by at each place in the cycle. The adaptive controller starts from them, or
    /// learns them.
    /// </summary>
    public IReadOnlyList<double>? Factors { get; init; }

    /// <summary>
    /// The place in a cycle of the period that <paramref name="step"/> reports. Step 0 is the period before the first.
    /// </summary>
    internal static int Phase(int period, long step, DateTimeOffset? time)
    {
        if (period == DaysInWeek && time is { } day)
        {
            return (day.DayOfWeek - DayOfWeek.Monday + DaysInWeek) % DaysInWeek;
        }

        if (period == MonthsInYear && time is { } date)
        {
            return date.Month - 1;
        }

        return (int)((step + period - 1) % period);
    }

    internal void Check(Problems problems)
    {
        var isPeriodValid = problems.CheckRange("seasonality.period", Period, 1, MaxPeriod);
        if (Factors is null)
        {
            return;
        }

        if (isPeriodValid && Factors.Count != Period)
        {
            problems.Add(
                "seasonality.factors",
                $"has {Factors.Count} entries, but the period is {Period}. Give one for each step of the cycle."
            );
        }

        for (var i = 0; i < Factors.Count; i++)
        {
            problems.CheckRange($"seasonality.factors[{i}]", Factors[i], MinFactor, MaxFactor);
        }
    }
}
