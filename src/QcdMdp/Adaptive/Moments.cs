namespace QcdMdp.Adaptive;

/// <summary>A quantity that is known only by its expectation and the variance about that.</summary>
internal readonly record struct Moments(double Mean, double Variance);
