namespace QcdMdp.Inventory;

/// <summary>A cycle in demand, such as the days of the week.</summary>
/// <remarks>
/// Step 1 has the first factor. Where observations carry a time, a cycle of 7 starts on Monday and one of 12 in January instead.
/// </remarks>
public sealed record Seasonality
{
    internal const int MaxPeriod = 168;

    /// <summary>The steps in a cycle. 1 tells the adaptive controller not to look for one.</summary>
    public required int Period { get; init; }

    /// <summary>What mean demand is multiplied by at each place in the cycle. The adaptive controller starts from them, or learns them.</summary>
    public IReadOnlyList<double>? Factors { get; init; }

    /// <summary>The place in a cycle of the period that <paramref name="step"/> reports. Step 0 is the period before the first.</summary>
    internal static int Phase(int period, long step, DateTimeOffset? time) =>
        (period, time) switch
        {
            (7, { } day) => ((int)day.DayOfWeek + 6) % 7,
            (12, { } month) => month.Month - 1,
            _ => (int)((step + period - 1) % period),
        };

    internal void Check(Problems problems)
    {
        if (
            problems.Range("seasonality.period", Period, 1, MaxPeriod)
            && Factors is not null
            && Factors.Count != Period
        )
        {
            problems.Add(
                "seasonality.factors",
                $"has {Factors.Count} entries, but the period is {Period}. Give one for each step of the cycle."
            );
        }
        for (var i = 0; i < Factors?.Count; i++)
        {
            problems.Range($"seasonality.factors[{i}]", Factors[i], 0.001, 1000);
        }
    }
}
