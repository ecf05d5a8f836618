using QcdMdp.Logs.Profiles;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Layouts;

/// <summary>The export of a system that has a profile. A row is a single sale or movement.</summary>
internal static class SystemLayout
{
    /// <summary>The headers that a message shows as examples.</summary>
    private const int ExampleCount = 4;

    public static ColumnMap? TryRecognise(TableColumns columns)
    {
        var flagsSayOtherwise = !columns.Allows(LogLayout.Transactions) || columns.FlagsSayLedger || columns.CountsRows;
        var match = columns.Options.Profile switch
        {
            ProfileFile.None => null,
            { } given => MatchGiven(ProfileFile.Load(given), columns),
            null => flagsSayOtherwise ? null : MatchBuiltIn(columns),
        };
        return match is null ? null : Map(match, columns);
    }

    private static ProfileMatch? MatchBuiltIn(TableColumns columns) =>
        ProfileFile
            .BuiltIn.Values.Select(profile => new ProfileMatch(profile, columns))
            .Where(match => match is { HasSignature: true, Lack: null, KnowsTypes: true })
            .MaxBy(match => match.Score);

    private static ProfileMatch MatchGiven(Profile profile, TableColumns columns)
    {
        var match = new ProfileMatch(profile, columns);
        var lack = match.Lack;
        if (!match.HasSignature && !ProfileFile.BuiltIn.Values.Contains(profile))
        {
            lack ??= ("its signature", [.. profile.Signature, .. profile.Needs]);
        }

        // A rule that found no column would let every row count.
        var idleRule = profile.Rows.FirstOrDefault(rule => rule.When.Length == 0 && match.Find(rule.Column) is null);
        if (idleRule is not null && !ProfileFile.BuiltIn.Values.Contains(profile))
        {
            lack ??= ("a rule", idleRule.Column);
        }

        if (lack is var (what, headers))
        {
            throw columns.Refusal(
                $"the profile {MessageText.Quote(profile.Name)} finds no column for {what}, which it knows as "
                    + $"{Column.QuoteAll(headers.Take(ExampleCount))}. Correct the profile, or leave out --profile."
            );
        }

        return match;
    }

    private static ColumnMap Map(ProfileMatch match, TableColumns columns)
    {
        var profile = match.Profile;
        var site = match.Find(profile.Site, column => !column.HasMoreBlanksThan(Thresholds.Key.MaxBlankSiteShare));
        var item = match.Item ?? match.Find(profile.Item) ?? match.ItemName;
        var variant = match.ItemName is null ? null : match.Find(profile.Variant);
        var key = columns.GivenKey ?? Present(site, item, item == match.ItemName ? variant : null);
        var usesStandIn = columns.GivenKey is null && item != match.ItemName;
        var map = new ColumnMap(LogLayout.Transactions, columns.All)
        {
            System = profile.Name,
            Key = key,
            StandIn = usesStandIn ? Present(match.ItemName, variant) : [],
            Variant = columns.GivenKey is null ? variant : null,
            Time = match.Time,
            Demand = match.Quantity,
            Unit = match.Unit,
            Rules = match.Rules,
            Order = match.Find(profile.Order),
        };
        if (match.ItemName is null && item?.HasMoreBlanksThan(0) == true && profile.ItemName.Length > 0)
        {
            map = ItemNames.AddTo(map, columns);
        }

        if (match.HasAllRules && (profile.Unit.Length == 0 || match.Unit is not null))
        {
            return map;
        }

        // The status or the unit may be there under a header that the profile does not know.
        return map with
        {
            Rules =
            [
                .. map.Rules,
                .. match.HasAllRules ? [] : StatusFinder.Find(map.IgnoredColumns().Except(columns.Ignored)),
            ],
            Unit = map.Unit ?? (match.Find(profile.BaseQuantity) is null ? columns.UnitOfMeasure : null),
        };
    }

    private static List<Column> Present(params Column?[] columns) => [.. columns.OfType<Column>()];
}
