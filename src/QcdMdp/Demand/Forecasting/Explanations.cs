using System.Runtime.CompilerServices;

namespace QcdMdp.Forecasting;

/// <summary>A <see cref="Belief"/>'s explanations, held within it.</summary>
[InlineArray(Belief.Count)]
internal struct Explanations
{
    private Explanation _first;
}
