namespace QcdMdp.Control;

/// <summary>Which statistic is kept. Thresholds are in its units.</summary>
public enum DetectorType
{
    /// <summary>The posterior odds of a change divided by ρ. Needs <see cref="Scenario.ChangeProbability"/>.</summary>
    Shiryaev,

    /// <summary>Shiryaev with ρ = 0, for when there is no prior.</summary>
    ShiryaevRoberts,

    /// <summary>The largest sum of log-likelihood ratios that ends now.</summary>
    Cusum,

    /// <summary>The largest CUSUM over all other regimes.</summary>
    Glr,
}
