using QcdMdp.Calendars;

namespace QcdMdp.Inventory;

/// <summary>
/// What a log teaches about its items together: their seasons, and what to expect of one with little history. Only the
/// adaptive controller uses it. It comes from <c>DemandFit</c>, or from the <c>learned</c> section of a scenario file.
/// </summary>
/// <remarks>No key's state depends on it, so a scenario that is fitted again keeps every key's state.</remarks>
public sealed class LearnedDemand
{
    private readonly Dictionary<string, ItemSeason> _seasonsByKey;
    private readonly ItemSeason? _usualSeason;

    internal LearnedDemand(
        PeriodLength? period,
        IReadOnlyList<SeasonGroup> groups,
        IReadOnlyDictionary<string, GroupMember> members,
        DemandPrior? prior,
        DemandHabits? habits
    )
    {
        Period = period;
        Groups = groups;
        Members = members;
        Prior = prior;
        Habits = habits;
        _usualSeason = groups.Count == 0 ? null : new ItemSeason(period, groups[0], GroupMember.Usual);
        _seasonsByKey = members.ToDictionary(
            member => member.Key,
            member => new ItemSeason(period, groups[member.Value.Group], member.Value)
        );
    }

    /// <summary>The length of the log's periods. Null where it has no dates, so that seasons go by step.</summary>
    internal PeriodLength? Period { get; }

    /// <summary>The shapes of season. An item that is not among the members has the first.</summary>
    internal IReadOnlyList<SeasonGroup> Groups { get; }

    internal IReadOnlyDictionary<string, GroupMember> Members { get; }

    internal DemandPrior? Prior { get; }

    /// <summary>Null in a file of version 1.</summary>
    internal DemandHabits? Habits { get; }

    /// <summary>Null if the log showed no driver and no occasion.</summary>
    internal LearnedEffects? Effects { get; init; }

    /// <summary>Null if the log showed no season.</summary>
    internal ItemSeason? SeasonOf(string? key) => _seasonsByKey.GetValueOrDefault(key ?? "", _usualSeason!);
}
