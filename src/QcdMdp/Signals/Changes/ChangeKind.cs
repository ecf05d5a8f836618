namespace QcdMdp.Changes;

/// <summary>What changed most between two stretches of a series.</summary>
public enum ChangeKind
{
    /// <summary>It jumped up or down.</summary>
    Level,

    /// <summary>It began to rise or fall at another rate.</summary>
    Slope,

    /// <summary>It became more or less noisy.</summary>
    Spread,
}
