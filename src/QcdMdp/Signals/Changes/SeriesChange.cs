namespace QcdMdp.Changes;

/// <summary>A change in a series of numbers.</summary>
/// <param name="Index">The place of the first value of the new stretch, from 0.</param>
/// <param name="Before">The level just before it.</param>
/// <param name="After">The level from it on.</param>
public readonly record struct SeriesChange(long Index, double Before, double After);
