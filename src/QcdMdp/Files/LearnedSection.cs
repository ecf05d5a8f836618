using QcdMdp.Inventory;
using static QcdMdp.Files.JsonReaders;
using static QcdMdp.Inventory.SeasonGroup;

namespace QcdMdp.Files;

/// <summary>
/// Reads and checks a scenario file's <c>learned</c>, which <see cref="ScenarioWriter"/> writes.
/// </summary>
internal static class LearnedSection
{
    public const int Version = 1;

    // Sanity limits, far beyond what a fit gives.
    private const double GreatestFactor = 1000;
    private const double GreatestStrength = 100;
    private const double GreatestFigure = 1e18;
    private const double LeastFigure = 1e-12;
    private const double GreatestScore = 100;

    /// <summary>Null if anything in it is wrong.</summary>
    public static LearnedDemand? Read(JsonFields fields)
    {
        var problemsBefore = fields.Problems.Count;
        var version = fields.Optional("version", WholeNumber) ?? Version;
        if (version != Version)
        {
            fields.Problems.Add(
                fields.PlaceOf("version"),
                $"is {version}, and this release reads version {Version}. Upgrade qcdmdp, or fit again."
            );
            fields.SkipRest();
            return null;
        }

        var period = fields.Optional("period", MemberOf<PeriodLength>);
        var listed = fields.Optional("seasons", ListOf(ObjectOf(group => ReadGroup(group, period)))) ?? [];
        SeasonGroup[] groups = [.. listed.Select(group => group ?? None)];
        var members = fields.Optional("items", MapOf(ObjectOf(member => ReadMember(member, groups.Length)))) ?? [];
        var prior = fields.Optional("prior", ObjectOf(ReadPrior));
        return fields.Problems.Count == problemsBefore ? new LearnedDemand(period, groups, members, prior) : null;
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

    private static DemandPrior ReadPrior(JsonFields fields)
    {
        double Figure(string name, double least) => fields.Required(name, NumberFrom(least, GreatestFigure)) ?? 1;
        var dispersions = Numbers(LeastFigure, GreatestFigure, DemandPrior.DispersionLevels);
        var scores = Numbers(-GreatestScore, GreatestScore, DemandPrior.Memories);
        return new DemandPrior
        {
            Level = Figure("level", LeastFigure),
            Shape = Figure("shape", LeastFigure),
            NewItemLevel = Figure("newItemLevel", least: 0),
            Dispersions = fields.Required("dispersions", dispersions) ?? [],
            MemoryScores = fields.Required("memoryScores", scores) ?? [],
            Revival = fields.Required("revival", ObjectOf(ReadRevival))!,
            Launch = fields.Required("launch", ObjectOf(ReadRevival))!,
        };
    }

    private static RevivalPrior ReadRevival(JsonFields fields) =>
        new(
            fields.Required("rate", NumberFrom(0, 1)) ?? 0,
            fields.Required("level", NumberFrom(0, GreatestFigure)) ?? 0,
            fields.Required("life", NumberFrom(1, GreatestFigure)) ?? 1
        );

    private static JsonReader<double?> NumberFrom(double min, double max) =>
        (element, place, problems) =>
        {
            var number = Number(element, place, problems);
            problems.CheckRange(place, number, min, max);
            return number;
        };

    private static JsonReader<double[]> Numbers(double min, double max, params int[] lengths) =>
        (element, place, problems) =>
        {
            var numbers = ListOf(NumberFrom(min, max))(element, place, problems)?.OfType<double>().ToArray();
            var isList = numbers is not null;
            if (isList && !lengths.Contains(element.GetArrayLength() == numbers!.Length ? numbers.Length : 0))
            {
                problems.Add(
                    place,
                    $"must be {string.Join(" or ", lengths)} numbers, but has {numbers.Length}. Fit again."
                );
            }

            return numbers;
        };
}
