namespace QcdMdp;

/// <summary>What became of a change in demand.</summary>
public enum Verdict
{
    /// <summary>Demand has stayed at its new level.</summary>
    Lasting,

    /// <summary>Demand soon went back, as after a promotion, a bulk order or a holiday.</summary>
    Passing,
}
