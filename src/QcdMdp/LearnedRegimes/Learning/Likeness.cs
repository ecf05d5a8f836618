using System.Numerics.Tensors;

namespace QcdMdp.Learning;

/// <summary>
/// Which action of the first regime each action now behaves like, as when two wires have been crossed.
/// </summary>
internal sealed class Likeness(LearningPlan plan)
{
    /// <summary>A plant with more actions than this is not searched, since the table grows with their square.</summary>
    private const int MostActions = 32;

    // By action, then the action that it may be like.
    private readonly double[] _logLikelihoods = new double[
        plan.Actions <= MostActions ? plan.Actions * plan.Actions : 0
    ];

    public void Clear() => Array.Clear(_logLikelihoods);

    /// <summary>The row of the same state whose old moves fit this row's action best.</summary>
    public int RowLike(int row)
    {
        var action = row % plan.Actions;
        var fits = OfAction(action);
        var best = fits.IsEmpty ? action : TensorPrimitives.IndexOfMax<double>(fits);
        return best != action && fits[best] > fits[action] && plan.Mdp.IsAllowed(row - action + best)
            ? row - action + best
            : row;
    }

    /// <param name="row">The row.</param>
    /// <param name="place">The place in it of the next state.</param>
    public void Observe(int row, int place)
    {
        var action = row % plan.Actions;
        var fits = OfAction(action);
        for (var other = 0; other < fits.Length; other++)
        {
            var old = plan.First.Row(row - action + other);
            fits[other] += Math.Log(old[place] + (LearningTuning.Transitions.Surprise / old.Length));
        }
    }

    public void Save(BinaryWriter writer) => writer.WriteAll(_logLikelihoods);

    public void Load(BinaryReader reader) => reader.ReadAll(_logLikelihoods);

    private Span<double> OfAction(int action) =>
        _logLikelihoods.Length == 0 ? [] : _logLikelihoods.AsSpan(action * plan.Actions, plan.Actions);
}
