namespace QcdMdp.Logs;

/// <summary>How a log writes what leaves the shelf.</summary>
public enum SalesSign
{
    /// <summary>A sale is positive. A negative quantity is a correction or a return.</summary>
    Positive,

    /// <summary>A sale is negative. A positive quantity is a delivery or a return.</summary>
    Negative,
}
