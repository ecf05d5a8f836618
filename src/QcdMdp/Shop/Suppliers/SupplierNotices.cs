using QcdMdp.Keys;
using QcdMdp.Streaming;

namespace QcdMdp.Suppliers;

/// <summary>The wording of the notices about a supplier.</summary>
internal static class SupplierNotices
{
    /// <param name="observation">The period.</param>
    /// <param name="news">What it showed.</param>
    /// <param name="daysApart">The length of a period, or 0 if that is not known.</param>
    public static Notice? About(in Observation observation, in SupplierNews news, double daysApart)
    {
        if (news.Slowdown is { } slowdown)
        {
            var since = Since(in observation, slowdown.PeriodsAgo - 1, daysApart);
            return slowdown.LeadTimeAfter is { } after
                ? KeyNotices.About(
                    in observation,
                    NoticeKind.SupplierChanged,
                    $"the supplier has become slower since {since}: "
                        + $"the lead time has gone from {slowdown.LeadTimeBefore:0.#} to {after:0.#}. "
                        + $"Orders now allow for that."
                )
                : KeyNotices.About(
                    in observation,
                    NoticeKind.SupplierChanged,
                    $"the supplier seems to have stopped: nothing has come that was ordered since {since}, "
                        + $"and the lead time was {slowdown.LeadTimeBefore:0.#}. Ask what has become of those orders."
                );
        }

        return news.StrayUnits == 0
            ? null
            : KeyNotices.About(
                in observation,
                NoticeKind.UnexpectedReceipt,
                $"{news.StrayUnits} of the {observation.Action} units received belong to no open order. "
                    + $"They count as stock, and teach nothing. Check that every order is reported."
            );
    }

    private static string Since(in Observation observation, int periodsBack, double daysApart)
    {
        var step = Invariant($"step {observation.Step - periodsBack}");
        if (observation.Time is not { } time || daysApart == 0)
        {
            return step;
        }

        var day = DateOnly.FromDateTime(time.DateTime).DayNumber - Math.Round(periodsBack * daysApart);
        return Invariant($"{DateOnly.FromDayNumber((int)Math.Max(0, day)):yyyy-MM-dd} ({step})");
    }
}
