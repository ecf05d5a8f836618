namespace QcdMdp.Inventory;

/// <summary>What a controller is told of a period's demand.</summary>
public enum ReportedDemand
{
    /// <summary>Only what the shelf sold, as in a real shop: an empty shelf hides the rest.</summary>
    SalesOnly,

    /// <summary>The whole demand, lost sales included.</summary>
    Whole,
}
