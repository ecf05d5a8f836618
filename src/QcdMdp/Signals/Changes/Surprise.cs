namespace QcdMdp.Changes;

/// <summary>What one value teaches about the noise.</summary>
/// <param name="Size">What was new in its error.</param>
/// <param name="Score">That as a standard normal.</param>
/// <param name="TamedError">Its error, as it would have been with a surprise that is not wild.</param>
internal readonly record struct Surprise(double Size, double Score, double TamedError);
