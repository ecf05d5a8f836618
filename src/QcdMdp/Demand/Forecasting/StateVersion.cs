namespace QcdMdp.Forecasting;

/// <summary>The versions of a key's saved state in which the adaptive controller's fields changed.</summary>
internal static class StateVersion
{
    /// <summary>The memory of the structs, padding included.</summary>
    public const int Raw = 1;

    /// <summary>Adds what learned seasons, closures and the verdict on an alarm need.</summary>
    public const int Fitted = 3;

    /// <summary>Adds reviews, the ages of stock, the account of a fill rate, and the join to a history.</summary>
    public const int ShopTerms = 4;

    /// <summary>
    /// Replaces one level and its CUSUMs with a chance for each of several explanations, and adds drivers.
    /// </summary>
    public const int Explanations = 5;
}
