using QcdMdp.Models;
using QcdMdp.Planning;
using static QcdMdp.Recurring.RecurringTuning;

namespace QcdMdp.Recurring;

/// <summary>The <c>optimal</c> controller's policy where regimes recur, between two bounds on its cost.</summary>
/// <param name="Policy">The action for each state and belief.</param>
/// <param name="LowerBound">No controller can cost less.</param>
/// <param name="UpperBound">This one costs no more.</param>
internal sealed record RecurringOptimum(Lazy<BeliefPolicy> Policy, double LowerBound, double UpperBound)
{
    /// <summary>The distance between the bounds, as a share of the lower one.</summary>
    public double Gap => UpperBound <= LowerBound ? 0 : (UpperBound - LowerBound) / Math.Abs(LowerBound);

    /// <summary>Reads what <see cref="ToSolution"/> gave.</summary>
    public static RecurringOptimum From(PlanSolution known, Model plant)
    {
        const int Bounds = 2;
        var actions = known.Policy(index: 0, plant, rows: null);
        var figures = known.FiguresOfLength(Bounds + (actions.Length * plant.Regimes));
        var policy = new BeliefPolicy(plant.States, plant.Regimes, actions, figures[Bounds..]);
        return new RecurringOptimum(new(policy), LowerBound: figures[0], UpperBound: figures[1]);
    }

    public PlanSolution ToSolution() => new([Policy.Value.Actions], [LowerBound, UpperBound, .. Policy.Value.Costs]);

    /// <summary>Refines a lattice of beliefs until the bounds meet, or a finer one would take too long.</summary>
    /// <exception cref="ScenarioException">The model is too large for any lattice.</exception>
    public static RecurringOptimum Solve(Model plant, RegimeChain chain, double discount, WorkContext context)
    {
        var regimes = chain.Regimes;
        var mostOutcomes = MaxLinks / (BeliefLattice.CountPoints(regimes, intervals: 2) * regimes);
        if (plant.CountLikelyOutcomes(mostOutcomes) > mostOutcomes)
        {
            throw new ScenarioException(
                Invariant(
                    $"controller.type is optimal, but the model has more than {mostOutcomes} outcomes, "
                        + $"which is its limit with {regimes} recurring regimes. Use two-threshold."
                )
            );
        }

        var model = new HiddenModel(plant, chain, discount);
        var linksPerPoint = Math.Max(model.OutcomeCount, plant.Symbols) * regimes;
        var gapWanted = regimes <= 3 ? GapWithFewRegimes : GapWithMoreRegimes;
        var firstPoints = Math.Min(FirstPointsPerDimension * (regimes - 1), MaxLinks / linksPerPoint);
        var mostPoints = Math.Min(Math.Min(MaxPoints, RefinedPlans / plant.States), RefinedLinks / linksPerPoint);
        var intervals = MostIntervals(regimes, firstPoints);
        var best = SolveOn(new BeliefLattice(regimes, intervals));
        while (best.Gap > gapWanted)
        {
            var pointsWanted = (long)(Growth * BeliefLattice.CountPoints(regimes, intervals));
            var finer = Math.Max(intervals + 1, MostIntervals(regimes, pointsWanted));
            finer = Math.Min(finer, MostIntervals(regimes, mostPoints));
            if (finer <= intervals)
            {
                break;
            }

            intervals = finer;
            best = best.Tightened(SolveOn(new BeliefLattice(regimes, intervals)));
        }

        return best;

        RecurringOptimum SolveOn(BeliefLattice lattice)
        {
            context.Report($"Solving for the optimum on {lattice.Points} beliefs");
            var tolerance = gapWanted / SolverPrecision;
            var moves = new BeliefMoves(model, lattice);
            var lower = new LatticeBound(moves, tolerance, context.Cancellation);
            var (policy, cost) = new PlanGraph(moves, lower.Actions).Solve(tolerance, context.Cancellation);
            return new RecurringOptimum(policy, lower.Cost, cost);
        }
    }

    private static int MostIntervals(int regimes, long points)
    {
        var intervals = 1;
        while (BeliefLattice.CountPoints(regimes, intervals + 1) <= points)
        {
            intervals++;
        }

        return intervals;
    }

    private RecurringOptimum Tightened(RecurringOptimum other)
    {
        var cheaper = other.UpperBound < UpperBound ? other : this;
        return cheaper with { LowerBound = Math.Max(LowerBound, other.LowerBound) };
    }
}
