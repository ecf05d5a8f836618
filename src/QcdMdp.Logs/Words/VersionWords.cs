namespace QcdMdp.Logs.Words;

/// <summary>The words that tell what was sold from what was planned.</summary>
internal static class VersionWords
{
    /// <summary>True for "Actuals 2024", but not for "Real ale".</summary>
    public static bool IsActual(string value) => SaysOnly(value, Term.Actual);

    /// <summary>True for "Budget v2", but not for "Budget tea".</summary>
    public static bool IsPlan(string value) => SaysOnly(value, Term.Plan);

    /// <summary>True for "Sales" or "Demand" and no more, which beside a plan are what happened.</summary>
    public static bool IsSales(string value)
    {
        var words = new HeaderName(value);
        return words.IsOneOf(Term.Takings) || words.IsOneOf(Term.Sold);
    }

    private static bool SaysOnly(string value, Term list)
    {
        var words = HeaderName
            .SplitWords(value)
            .Where(word => !word.All(char.IsDigit) && !Term.VersionFiller.Contains(word));
        return words.ToList() is [var only] && list.Contains(only);
    }
}
