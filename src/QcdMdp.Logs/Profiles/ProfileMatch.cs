using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Profiles;

/// <summary>A profile laid over a table: the columns that it finds there, with the user's flags coming first.</summary>
internal sealed class ProfileMatch
{
    private readonly TableColumns _columns;
    private readonly ILookup<string, Column> _byHeader;

    public ProfileMatch(Profile profile, TableColumns columns)
    {
        Profile = profile;
        _columns = columns;
        _byHeader = columns.All.Except(columns.Ignored).ToLookup(column => column.Name.Folded);

        var baseQuantity = Find(profile.BaseQuantity, column => column.IsNumeric);
        var quantity = Find(profile.Quantity, column => column.IsNumeric);
        Quantity = columns.GivenDemand ?? baseQuantity ?? quantity;
        Unit = Quantity == baseQuantity ? Find(profile.BaseUnit) : null;
        if (Unit is null && (Quantity == quantity || quantity is null))
        {
            Unit = Find(profile.Unit, column => !column.IsNumeric);
        }

        Item = Find(profile.Item, column => !column.IsEmpty);
        ItemName = Find(profile.ItemName, column => !column.IsEmpty);
        Time = columns.Options.Time is { Count: > 0 } ? columns.Time : FindTime();
        Rules = [.. FindRules()];
    }

    public Profile Profile { get; }

    public Column? Quantity { get; }

    public Column? Unit { get; }

    public Column? Item { get; }

    public Column? ItemName { get; }

    public TimeColumns? Time { get; }

    public List<RowRule> Rules { get; }

    /// <summary>True if the table has the column of every rule, so that nothing else need be looked for.</summary>
    public bool HasAllRules => Profile.Rows.All(rule => rule.When.Length > 0 || Find(rule.Column) is not null);

    public bool HasSignature => HasAny(Profile.Signature) && HasAny(Profile.Needs);

    /// <summary>How many of the profile's headers the table has, to choose among profiles that fit.</summary>
    public int Score => Rules.Count + Profile.Signature.Count(header => Find([header]) is not null);

    /// <summary>
    /// What the profile needs and the table lacks, with the headers that were looked for. Null if it fits.
    /// </summary>
    public (string What, string[] Headers)? Lack
    {
        get
        {
            if (Time is null)
            {
                return ("dates", Profile.Time);
            }

            if (Quantity is null)
            {
                return ("quantities", Profile.Quantity);
            }

            if (Item is null && ItemName is null && _columns.GivenKey is null)
            {
                return ("items", Profile.Item);
            }

            if (Profile.To.Length > 0 && FindPlace(Profile.To) is null)
            {
                return ("destinations", Profile.To);
            }

            var types = Profile.Rows.FirstOrDefault(rule => rule.TypesMovements && FindTypes(rule) is null);
            return types is null ? null : ("types", types.Column);
        }
    }

    /// <summary>True unless a column of types is mostly in words or codes of some other system.</summary>
    public bool KnowsTypes =>
        Rules
            .Where(rule => rule.TypesMovements)
            .All(rule => rule.Column.Examples.Any(type => rule.EffectOf(type) != RowEffect.Unknown));

    /// <summary>The column with the first of some headers that the table has.</summary>
    public Column? Find(string[] headers, Func<Column, bool>? suits = null) =>
        headers.SelectMany(header => _byHeader[UnicodeText.Fold(header)]).FirstOrDefault(suits ?? (_ => true));

    private bool HasAny(string[] headers) => headers.Length == 0 || Find(headers) is not null;

    private Column? FindPlace(string[] headers) => Find(headers, column => column.IsText);

    private Column? FindTypes(ProfileRule rule) => Find(rule.Column, column => !column.IsEmpty);

    private SingleTimeColumn? FindTime()
    {
        var date = Find(Profile.Time, column => new SingleTimeColumn(column).HoldsDates());
        return date is null ? null : new SingleTimeColumn(date, (_columns.Time as SingleTimeColumn)?.Clock);
    }

    private IEnumerable<RowRule> FindRules()
    {
        foreach (var rule in Profile.Rows.Where(rule => HasAny(rule.When)))
        {
            if ((FindTypes(rule) ?? Find(rule.Column)) is { } column)
            {
                yield return new RowRule(column, rule.EffectOf) { TypesMovements = rule.TypesMovements };
            }
        }

        if (FindPlace(Profile.To) is { } destination)
        {
            yield return RowRule.ForRoute(FindPlace(Profile.From), destination);
        }
    }
}
