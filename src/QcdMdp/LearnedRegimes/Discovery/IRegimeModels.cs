namespace QcdMdp.Discovery;

/// <summary>What each of some regimes makes of the steps of one log, with parameters that can be fitted.</summary>
internal interface IRegimeModels
{
    int Regimes { get; }

    /// <summary>How many numbers are fitted.</summary>
    int Parameters { get; }

    /// <summary>True if the next regime does not depend on the last, which takes far fewer parameters.</summary>
    bool AreRedrawn { get; }

    /// <summary>Models of the same kind and log, not yet fitted.</summary>
    IRegimeModels WithRegimes(int regimes);

    /// <summary>Writes the likelihood of each step from the first, by step and then regime. Each is above 0.</summary>
    void WriteLikelihoods(Span<double> likelihoods);

    /// <summary>Fits the regimes to the steps from the first, given the chance of each regime at each step.</summary>
    void Fit(ReadOnlySpan<double> chances);
}
