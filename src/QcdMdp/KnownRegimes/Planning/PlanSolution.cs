using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>
/// The results of a plan's slow work. All else in a plan is quickly tabulated from these and the scenario. Each kind of
/// controller orders them in its own way, which is part of the plan file's format.
/// </summary>
/// <remarks>
/// What is asked for is checked, since it may come from a file. A misfit is a <see cref="FormatException"/>.
/// </remarks>
/// <param name="Policies">Tables of actions, each with one or more rows of an action for each state.</param>
/// <param name="Figures">Thresholds, costs and bounds.</param>
internal sealed record PlanSolution(int[][] Policies, double[] Figures)
{
    public static PlanSolution Nothing { get; } = new([], []);

    /// <summary>The <see cref="Plan.Notes"/> that a file holds.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <param name="index">Its place.</param>
    /// <param name="model">The plant, which must allow its actions.</param>
    /// <param name="rows">How many rows it must have. Null for any number.</param>
    public int[] Policy(int index, Model model, int? rows)
    {
        var policy = Policies.ElementAtOrDefault(index) ?? [];
        var fits = policy.Length > 0 && policy.Length == (rows ?? policy.Length / model.States) * model.States;
        for (var entry = 0; fits && entry < policy.Length; entry++)
        {
            fits = policy[entry] >= 0 && model.IsAllowed(entry % model.States, policy[entry]);
        }

        return fits ? policy : throw new FormatException("A policy does not fit the scenario.");
    }

    public double[] FiguresOfLength(int length) =>
        Figures.Length == length && !Figures.Any(double.IsNaN)
            ? Figures
            : throw new FormatException("The figures do not fit the scenario.");
}
