namespace QcdMdp.Models;

/// <summary>The paper's main case, a single change between two known regimes, which can be priced exactly.</summary>
internal static class TwoRegimes
{
    /// <summary>The regime in force at the start.</summary>
    public const int Before = 0;

    /// <summary>The regime after the change.</summary>
    public const int After = 1;
}
