using QcdMdp.Calendars;

namespace QcdMdp.Effects;

/// <summary>What all keys of a scenario share about drivers, occasions and the calendar.</summary>
internal sealed class EffectPlan
{
    public EffectPlan(Scenario scenario)
    {
        var learned = scenario.Learned?.Effects;
        Calendar = scenario.Calendar?.Days;
        Drivers = [.. scenario.Drivers.Select(name => DriverOf(name, learned))];
        Occasions = learned?.Occasions.Count > 0 ? OccasionDays.For(learned, Calendar, scenario.Holidays) : null;
        Variation = learned?.Variation ?? EffectTuning.Variation;
        LastDayFitted = learned?.LastDay?.DayNumber ?? int.MinValue;
        IsEmpty = Drivers.Length == 0 && Calendar is null && Occasions is null;
    }

    public Driver[] Drivers { get; }

    public CalendarDays? Calendar { get; }

    public OccasionDays? Occasions { get; }

    /// <inheritdoc cref="LearnedEffects.Variation"/>
    public double Variation { get; }

    /// <summary>A key that begins by this day is going through the fitted log again.</summary>
    public int LastDayFitted { get; }

    /// <summary>True if only a message can say anything of a period.</summary>
    public bool IsEmpty { get; }

    /// <summary>Why the values that an observation gives cannot be used, or null.</summary>
    public string? Refusal(in Observation observation)
    {
        if (observation.Drivers is { } present && FirstWrongIn(present) is { } name)
        {
            return Refusal("drivers", name);
        }

        var ahead = observation.Ahead;

        // A record's own values leave out any that would be refused.
        for (var index = 0; ahead is not (null or DriverValues.Ahead) && index < ahead.Count; index++)
        {
            if (ahead[index] is { } coming && FirstWrongIn(coming) is { } wrong)
            {
                return Refusal(Invariant($"ahead[{index}]"), wrong);
            }
        }

        return null;
    }

    /// <summary>
    /// A name that an observation gives while it leaves out one of the scenario's, as a misspelling does.
    /// </summary>
    public string? StrangeNameIn(IReadOnlyDictionary<string, double>? said)
    {
        if (said is null or DriverValues || Drivers.Length == 0)
        {
            return null;
        }

        var known = 0;
        foreach (var driver in Drivers)
        {
            known += said.ContainsKey(driver.Name) ? 1 : 0;
        }

        var others = (said.ContainsKey(DriverNames.Factor) ? 1 : 0) + (said.ContainsKey(DriverNames.Closed) ? 1 : 0);
        string[] Names() => [DriverNames.Factor, DriverNames.Closed, .. Drivers.Select(driver => driver.Name)];
        return known < Drivers.Length && known + others < said.Count
            ? said.Keys.Except(Names()).FirstOrDefault()
            : null;
    }

    private static string Refusal(string place, string name) =>
        name == DriverNames.Factor
            ? Invariant(
                $"{place}.factor must be a number from 0 to {DriverNames.MaxFactor}. Correct it, or leave it out."
            )
            : $"{place}.{MessageText.OneLine(name)} must be a number below 1e15, or true or false, "
                + $"without quotes. Leave it out where it is not known.";

    private string? FirstWrongIn(IReadOnlyDictionary<string, double> said)
    {
        foreach (var driver in Drivers)
        {
            if (said.TryGetValue(driver.Name, out var value) && !(Math.Abs(value) <= DriverNames.MaxValue))
            {
                return driver.Name;
            }
        }

        var isFactorWrong =
            said.TryGetValue(DriverNames.Factor, out var factor) && factor is not (>= 0 and <= DriverNames.MaxFactor);
        var isClosedWrong = said.TryGetValue(DriverNames.Closed, out var closed) && double.IsNaN(closed);
        var other = isClosedWrong ? DriverNames.Closed : null;
        return isFactorWrong ? DriverNames.Factor : other;
    }

    private Driver DriverOf(string name, LearnedEffects? effects)
    {
        var learned = effects?.Drivers.FirstOrDefault(driver => DriverNames.AreSame(driver.Name, name));
        return new Driver(name, learned?.Scale ?? DriverScale.ByName(name), learned, Calendar?.ColumnOf(name));
    }

    /// <param name="Name">As the scenario has it.</param>
    /// <param name="Scale">How its values are measured.</param>
    /// <param name="Learned">Null if no fit has seen it vary, so that each key learns it for itself.</param>
    /// <param name="Column">Its column in the calendar, if any.</param>
    internal sealed record Driver(string Name, DriverScale Scale, LearnedDriver? Learned, int? Column)
    {
        /// <summary>Names it in a key's state, so that a scenario may add, drop and reorder drivers.</summary>
        public uint Tag { get; } = Checksum.Of(DriverNames.Folded(Name), []);
    }
}
