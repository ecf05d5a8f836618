using QcdMdp.Inventory;
using static QcdMdp.Files.JsonReaders;
using static QcdMdp.Inventory.SeasonGroup;

namespace QcdMdp.Files;

/// <summary>
/// Reads and checks a scenario file's <c>learned</c>, which <see cref="ScenarioWriter"/> writes.
/// </summary>
internal static class LearnedSection
{
    public const int Version = 2;

    // Sanity limits, far beyond what a fit gives.
    private const double GreatestFactor = 1000;
    private const double GreatestStrength = 100;
    private const double GreatestFigure = 1e18;
    private const double LeastFigure = 1e-12;
    private const double GreatestScore = 100;
    private const double GreatestShare = 1000;

    /// <summary>With surprises any more common than this, no level would be usual.</summary>
    private const double GreatestChance = 0.5;

    /// <summary>Null if anything in it is wrong.</summary>
    public static LearnedDemand? Read(JsonFields fields)
    {
        var problemsBefore = fields.Problems.Count;
        var version = fields.Optional("version", WholeNumber) ?? 1;
        if (version is < 1 or > Version)
        {
            fields.Problems.Add(
                fields.PlaceOf("version"),
                $"is {version}, and this release reads up to {Version}. Upgrade qcdmdp, or fit again."
            );
            fields.SkipRest();
            return null;
        }

        var period = fields.Optional("period", MemberOf<PeriodLength>);
        var listed = fields.Optional("seasons", ListOf(ObjectOf(group => ReadGroup(group, period)))) ?? [];
        SeasonGroup[] groups = [.. listed.Select(group => group ?? None)];
        var members = fields.Optional("items", MapOf(ObjectOf(member => ReadMember(member, groups.Length)))) ?? [];
        var prior = fields.Optional("prior", ObjectOf(prior => ReadPrior(prior, version)));
        var habits = fields.Optional("habits", ObjectOf(ReadHabits));
        var effects = fields.Optional("effects", ObjectOf(EffectsSection.Read));
        return fields.Problems.Count == problemsBefore
            ? new LearnedDemand(period, groups, members, prior, habits) { Effects = effects }
            : null;
    }

    private static SeasonGroup ReadGroup(JsonFields fields, PeriodLength? period)
    {
        int[] yearLengths = period switch
        {
            null => [MonthsInYear, WeeksInYear],
            PeriodLength.Month => [MonthsInYear],
            _ => [DaysInLeapYear],
        };
        double[]? Factors(string name, params int[] lengths) =>
            fields.Optional(name, Numbers(LeastFactor, GreatestFactor, lengths));

        // A name that is not asked for is reported as unknown.
        return new SeasonGroup(
            period is null or PeriodLength.Day ? Factors("weekdays", DaysInWeek) : null,
            period is PeriodLength.Day or PeriodLength.Week ? Factors("daysOfMonth", MostDaysInMonth) : null,
            Factors("year", yearLengths)
        );
    }

    private static GroupMember ReadMember(JsonFields fields, int groups)
    {
        var member = new GroupMember(
            fields.Optional("season", WholeNumber) ?? 0,
            fields.Optional("strength", NumberFrom(0, GreatestStrength)) ?? 1,
            fields.Optional("offset", WholeNumber) ?? 0
        );
        fields.Problems.CheckRange(fields.PlaceOf("offset"), member.Offset, 0, int.MaxValue);
        if (member.Group < 0 || member.Group >= groups)
        {
            fields.Problems.Add(
                fields.PlaceOf("season"),
                $"is {member.Group}, but learned.seasons has {groups} entries, counted from 0. Fit again."
            );
        }

        return member;
    }

    private static DemandPrior ReadPrior(JsonFields fields, int version)
    {
        double Figure(string name, double least) => fields.Required(name, NumberFrom(least, GreatestFigure)) ?? 1;
        var dispersions = Numbers(LeastFigure, GreatestFigure, DemandPrior.DispersionLevels);

        return new DemandPrior
        {
            Level = Figure("level", LeastFigure),
            Shape = Figure("shape", LeastFigure),
            NewItemLevel = Figure("newItemLevel", least: 0),
            Dispersions = fields.Required("dispersions", dispersions) ?? [],
            MemoryScores = version == 1 ? ReadScoresOfVersion1(fields) : ReadScores(fields, DemandPrior.Memories),
        };
    }

    private static double[] ReadScores(JsonFields fields, int count) =>
        fields.Required("memoryScores", Numbers(-GreatestScore, GreatestScore, count)) ?? [];

    // Version 1 has scores for eight averages, of which four are near to today's. What it says of dead items is learned
    // from each item's own pauses now.
    private static double[] ReadScoresOfVersion1(JsonFields fields)
    {
        const int Averages = 8;
        static object Unused(JsonFields spell)
        {
            spell.SkipRest();
            return spell;
        }

        fields.Optional("revival", ObjectOf(Unused));
        fields.Optional("launch", ObjectOf(Unused));
        return ReadScores(fields, Averages) is [_, var first, _, var second, _, _, var third, var fourth]
            ? [first, second, third, fourth]
            : [];
    }

    private static DemandHabits ReadHabits(JsonFields fields)
    {
        var horizons = fields.Required("horizons", ListOf(ObjectOf(ReadHorizon)));
        if (horizons is { Length: not DemandHabits.HorizonSpans })
        {
            fields.Problems.Add(
                fields.PlaceOf("horizons"),
                $"has {horizons.Length} entries, but must have {DemandHabits.HorizonSpans}. Fit again."
            );
        }

        return new DemandHabits
        {
            Rises = fields.Required("rises", ObjectOf(ReadSurprises))!,
            Falls = fields.Required("falls", ObjectOf(ReadSurprises))!,
            Pauses = fields.Required("pauses", ObjectOf(ReadSurprises))!,
            RisingShare = fields.Required("risingShare", NumberFrom(LeastFigure, 1)) ?? 1,
            Horizons = [.. horizons?.Select(horizon => horizon ?? Horizon.Plain) ?? []],
        };
    }

    private static Horizon ReadHorizon(JsonFields fields)
    {
        double Figure(string name, double least, double most) => fields.Required(name, NumberFrom(least, most)) ?? 0;

        return new Horizon(
            Figure("growth", -GreatestShare, GreatestShare),
            Figure("toRecentAverage", -GreatestShare, GreatestShare),
            Figure("toLongAverage", -GreatestShare, GreatestShare),
            Figure("spread", 0, GreatestShare),
            Figure("surgeChance", 0, GreatestChance),
            Figure("surgeHeight", 0, GreatestShare)
        );
    }

    private static SurpriseHabit ReadSurprises(JsonFields fields) =>
        new(
            fields.Required("rate", NumberFrom(LeastFigure, GreatestChance)) ?? 0,
            fields.Required("endings", Numbers(LeastFigure, 1, DemandHabits.AgeSpans)) ?? []
        );
}
