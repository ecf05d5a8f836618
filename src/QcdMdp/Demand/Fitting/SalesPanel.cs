using QcdMdp.Forecasting;
using QcdMdp.Inventory;

namespace QcdMdp.Fitting;

/// <summary>The records of all items on one timeline, and the steps of a fit to their past.</summary>
internal sealed class SalesPanel(
    Timeline timeline,
    IReadOnlyList<SalesRecord> records,
    Scenario scenario,
    ParallelOptions parallel
)
{
    /// <summary>Older periods are left out. This is a limit on work: six years of days.</summary>
    private const int MostPeriods = 2200;

    /// <summary>Habits are learned from about this many periods, over all items. It is a limit on work too.</summary>
    private const int MostPeriodsFollowed = 20_000;

    /// <summary>Seasons and feasts settle in fewer as a rule.</summary>
    private const int MostRoundsOfSeasons = 4;

    // A cycle of the scenario's own replaces learned seasons, unless it is only the week.
    private readonly bool _learnsSeasons =
        scenario.Seasonality is null or { Period: SeasonGroup.DaysInWeek } && !timeline.HasOtherDates;

    /// <summary>Learns from the periods before one, and from nothing else.</summary>
    /// <param name="endPeriod">The first period that is left out.</param>
    /// <param name="progress">Told the share that is done.</param>
    public LearnedDemand Fit(int endPeriod, IProgress<double>? progress = null)
    {
        var (shared, factorsByKey) = FitSeasonsAndPrior(endPeriod, progress);
        var habits = FitHabits(endPeriod, factorsByKey, shared);
        progress?.Report(1);
        var prior = shared.Prior is null ? null : shared.Prior with { MemoryScores = habits.MemoryScores() };

        // A time of year that was fitted to one year explains that year far better than it will the next.
        var years = Math.Max(1, (double)endPeriod / timeline.PeriodsPerYear);
        var honesty = HasYear(shared) ? 1 - (1 / (years * years)) : 1;
        return new LearnedDemand(shared.Period, shared.Groups, shared.Members, prior, habits.Result(honesty))
        {
            Effects = shared.Effects,
        };
    }

    private static bool HasYear(LearnedDemand learned) => learned.Groups.Any(group => group.Year is not null);

    private (LearnedDemand, Dictionary<string, ItemFactors>) FitSeasonsAndPrior(
        int endPeriod,
        IProgress<double>? progress
    )
    {
        var fromPeriod = Math.Max(0, endPeriod - MostPeriods);

        // An item may be in the log only because it sells later. To count it before then would be to see the future.
        var items = records
            .Select(record => new ItemSales(record, fromPeriod, endPeriod))
            .Where(item => item.Demand.Any(units => units > 0))
            .ToList();
        var effects = new EffectFit(items, scenario, timeline, endPeriod, parallel);
        effects.FitDrivers();
        progress?.Report(0.2);

        var seasons = new SeasonFit(timeline, endPeriod) { IsWanted = _learnsSeasons };

        // A feast that moves would smear the time of year, so each is fitted to what the other leaves, until they
        // settle. Feasts are measured against each item's own season, or they would be credited with how it differs
        // from the rest.
        var (learned, factorsByKey) = FitSeasons(items, seasons, endPeriod);
        Func<int, double> SeasonOf(ItemSales item) => factorsByKey[item.Record.Key].SeasonIn;
        for (
            var round = 1;
            round < MostRoundsOfSeasons && HasYear(learned) && effects.FitOccasions(SeasonOf, triesFixedDays: false);
            round++
        )
        {
            progress?.Report(0.2 + (0.5 * round / MostRoundsOfSeasons));
            (learned, factorsByKey) = FitSeasons(items, seasons, endPeriod);
        }

        progress?.Report(0.7);
        effects.FitOccasions(SeasonOf, triesFixedDays: true);
        return (
            new LearnedDemand(learned.Period, learned.Groups, learned.Members, learned.Prior, habits: null)
            {
                Effects = effects.Result(),
            },
            factorsByKey
        );
    }

    private (LearnedDemand, Dictionary<string, ItemFactors>) FitSeasons(
        List<ItemSales> items,
        SeasonFit seasons,
        int endPeriod
    )
    {
        var shared = seasons.Fit(items, SeasonGroup.None, parallel);
        var groupedItems = seasons.IsWanted ? Grouping.Split(items, seasons.Factors(shared), timeline) : [items];

        var groups = new List<SeasonGroup>();
        var members = new Dictionary<string, GroupMember>();
        var factorsByKey = new Dictionary<string, ItemFactors>();
        var prior = new PriorFit();
        foreach (var itemsOfGroup in groupedItems)
        {
            var group = groupedItems.Count == 1 ? shared : seasons.Fit(itemsOfGroup, shared, parallel);
            var factors = seasons.Factors(group);
            double[] yearFactors =
            [
                .. Enumerable.Range(0, endPeriod).Select(period => seasons.YearFactor(group, period)),
            ];
            foreach (var (item, strength) in itemsOfGroup.Zip(SeasonStrengths.Fit(itemsOfGroup, factors, yearFactors)))
            {
                var offset = timeline.Period is null ? item.Record.FirstPeriod : 0;
                members[item.Record.Key] = new GroupMember(groups.Count, strength, offset);
                factorsByKey[item.Record.Key] = new ItemFactors(factors, yearFactors, strength, item);
                prior.Add(item, factors);
            }

            groups.Add(group);
        }

        var hasSeasons = groups.Exists(group => group != SeasonGroup.None);
        var unusual = members.Where(member => hasSeasons && member.Value != GroupMember.Usual).ToDictionary();
        return (
            new LearnedDemand(timeline.Period, hasSeasons ? groups : [], unusual, prior.Result(), habits: null),
            factorsByKey
        );
    }

    private HabitFit FitHabits(int endPeriod, Dictionary<string, ItemFactors> factorsByKey, LearnedDemand shared)
    {
        // A sample of the items shows a log's habits as well as all of them do.
        var selling = records.Where(record => factorsByKey.ContainsKey(record.Key)).ToList();
        var periodsEach = Math.Min(endPeriod, HabitFit.PeriodsFollowed);
        var stride = Math.Max(1, selling.Count * periodsEach / MostPeriodsFollowed);
        var sample = selling.Where((_, index) => index % stride == 0).ToList();

        var assumed = new Assumptions(shared.Prior, habits: null);
        var variation = shared.Effects?.Variation ?? 0;
        var ofItems = new HabitFit[sample.Count];
        Parallel.For(0, sample.Count, parallel, index =>
            ofItems[index] = HabitFit.Of(sample[index], endPeriod, factorsByKey[sample[index].Key], variation, assumed)
        );

        // They are added in one order, so that the sums do not depend on the threads.
        var habits = new HabitFit();
        Array.ForEach(ofItems, habits.Add);
        return habits;
    }
}
