namespace QcdMdp.Effects;

/// <summary>What the level is multiplied by in a coming period.</summary>
internal struct ComingPeriod
{
    /// <summary>The seasons and all effects together.</summary>
    public double Factor;

    /// <summary>The variance of that, as a share of its square.</summary>
    public float Doubt;

    /// <summary>Its covariance with the periods before it, as a share of both their demands.</summary>
    public float SharedDoubt;

    /// <summary>Where periods are days: how many it is after the present one.</summary>
    public int DaysAhead;
}
