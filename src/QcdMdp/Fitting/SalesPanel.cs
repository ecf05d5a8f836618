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
    // A cycle of the scenario's own replaces learned seasons, unless it is only the week.
    private readonly bool _learnsSeasons =
        scenario.Seasonality is null or { Period: SeasonGroup.DaysInWeek } && !timeline.HasOtherDates;

    /// <summary>Learns from the periods before one, and from nothing else.</summary>
    /// <param name="endPeriod">The first period that is left out.</param>
    /// <param name="progress">Told the share that is done.</param>
    public LearnedDemand Fit(int endPeriod, IProgress<double>? progress = null)
    {
        var fromPeriod = Math.Max(0, endPeriod - FitTuning.History.MostPeriods);

        // An item may be in the log only because it sells later. To count it before then would be to see the future.
        var items = records
            .Select(record => new ItemSales(record, fromPeriod, endPeriod))
            .Where(item => item.Demand.Any(units => units > 0))
            .ToList();
        progress?.Report(0.1);

        var seasons = new SeasonFit(timeline, endPeriod) { IsWanted = _learnsSeasons };
        var shared = seasons.Fit(items, SeasonGroup.None, parallel);
        progress?.Report(0.4);

        var groupedItems = seasons.IsWanted ? Grouping.Split(items, seasons.Factors(shared), timeline) : [items];
        progress?.Report(0.5);

        var groups = new List<SeasonGroup>();
        var members = new Dictionary<string, GroupMember>();
        var prior = new PriorFit(endPeriod - fromPeriod);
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
                prior.Add(item, factors);
                progress?.Report(0.5 + (0.5 * members.Count / items.Count));
            }

            groups.Add(group);
        }

        if (groups.TrueForAll(group => group == SeasonGroup.None))
        {
            return new LearnedDemand(
                timeline.Period,
                groups: [],
                new Dictionary<string, GroupMember>(),
                prior.Result()
            );
        }

        var unusual = members.Where(member => member.Value != GroupMember.Usual).ToDictionary();
        return new LearnedDemand(timeline.Period, groups, unusual, prior.Result());
    }
}
