using QcdMdp.Control;
using QcdMdp.Models;
using QcdMdp.Planning;
using static QcdMdp.Evaluation.OptimumGrid;

namespace QcdMdp.Evaluation;

/// <summary>The <c>optimal</c> controller, with its cost and a bound that no controller can beat.</summary>
/// <param name="Table">The controller's table.</param>
/// <param name="BeliefPolicy">Its actions, by cell of belief and then state.</param>
/// <param name="Cost">Its expected cost.</param>
/// <param name="LowerBound">The optimum on the grid.</param>
/// <param name="Nodes">The grid's size.</param>
/// <param name="TopStatistic">The statistic at its top node.</param>
internal sealed record Optimum(
    PolicyTable Table,
    int[] BeliefPolicy,
    double Cost,
    double LowerBound,
    int Nodes,
    double TopStatistic
)
{
    /// <summary>The optimum with the scenario's alarm threshold, or else with one chosen for it.</summary>
    public static Optimum Plan(SolvedModel solved, WorkContext context)
    {
        var alarmThreshold = solved.Scenario.Controller.AlarmThreshold;
        var optimum = Solve(solved, alarmThreshold, context);
        return alarmThreshold is null ? optimum.WithEarliestCheapAlarm(solved, context) : optimum;
    }

    /// <summary>
    /// Refines the grid until the bound and the cost of its greedy policy meet, or the grid would be too large. With no
    /// alarm threshold, the alarm is at the grid's top.
    /// </summary>
    public static Optimum Solve(
        SolvedModel solved,
        double? alarmThreshold,
        WorkContext context,
        double gapWanted = GapWanted
    )
    {
        var outcomes = solved.Model.CountLikelyOutcomes(MaxLinks);
        if (outcomes * FirstNodes > MaxLinks)
        {
            throw new ScenarioException(
                Invariant(
                    $"controller.type is optimal, but the model has more than {MaxLinks / FirstNodes} outcomes, "
                        + $"which is its limit (a capacity of about 600). Use two-threshold."
                )
            );
        }

        var assessor = new ControllerAssessor(solved, context);
        var tolerance = gapWanted / SolverPrecision;
        var topProbability = FirstTopProbability;
        double? previousBound = null;
        for (var nodes = FirstNodes; ; nodes *= 2)
        {
            context.Report($"Solving for the optimum on {nodes} beliefs");
            var topStatistic = BeliefCells.StatisticAt(topProbability, solved.DetectorPrior);
            var optimum = SolveOnGrid(assessor, nodes, topStatistic, alarmThreshold ?? topStatistic, tolerance);
            var bound = optimum.LowerBound;
            var isGapClosed = optimum.Cost - bound <= gapWanted * Math.Abs(bound);

            // With an alarm threshold or outliers set, the controller falls short by choice and the gap never closes.
            var hasBoundSettled =
                previousBound is { } previous && Math.Abs(bound - previous) <= tolerance * Math.Abs(bound);
            var canRefine = nodes < MaxNodes && outcomes * nodes * 2 <= MaxLinks;
            if (isGapClosed || hasBoundSettled || !canRefine)
            {
                // Where rounding or the limit on work has stopped a grid short, the oracle's cost is the better bound.
                return optimum with
                {
                    LowerBound = Math.Max(bound, Math.Min(optimum.Cost, new ReferencePolicies(solved).OracleCost())),
                };
            }

            previousBound = bound;
            topProbability = Math.Max(topProbability / TopProbabilityDivisor, LeastTopProbability);
        }
    }

    private static Optimum SolveOnGrid(
        ControllerAssessor assessor,
        int nodes,
        double topStatistic,
        double alarm,
        double tolerance
    )
    {
        var solved = assessor.Solved;
        var grid = new BeliefGrid(solved.Model, solved.Scenario.Discount, solved.DetectorPrior, topStatistic, nodes);
        var lowerBound = grid.Solve(assessor.Switched.AfterChange, tolerance);
        var policy = grid.GreedyPolicy(Math.Min(alarm, topStatistic));
        var table = solved.CreatePolicyTable(Thresholds.AlarmOnly(alarm), policy);
        var cost = assessor.Assess(table, PricingSpacing(topStatistic, nodes)).Measure(Metric.Cost);
        return new Optimum(table, policy, cost, lowerBound, nodes, topStatistic);
    }

    /// <summary>A policy is priced on a grid at least as fine as the one it was found on.</summary>
    private static double PricingSpacing(double topStatistic, int nodes) =>
        Math.Min(double.LogP1(topStatistic) / nodes, GridSpacing.ForSearch);

    /// <summary>
    /// The optimum itself never needs to declare a change, so the alarm comes as soon as committing to the new regime
    /// costs next to nothing.
    /// </summary>
    private Optimum WithEarliestCheapAlarm(SolvedModel solved, WorkContext context)
    {
        var assessor = new ControllerAssessor(solved, context);
        var noChangeProbability = FirstAlarmProbability;
        var alarm = BeliefCells.StatisticAt(noChangeProbability, solved.DetectorPrior);
        while (alarm < TopStatistic)
        {
            var table = solved.CreatePolicyTable(Thresholds.AlarmOnly(alarm), BeliefPolicy);
            var costWithAlarm = assessor.Assess(table, PricingSpacing(TopStatistic, Nodes)).Measure(Metric.Cost);
            if (costWithAlarm - Cost <= AlarmCostAllowed * Math.Abs(costWithAlarm))
            {
                return this with { Table = table, Cost = costWithAlarm };
            }

            noChangeProbability /= AlarmProbabilityDivisor;
            alarm = BeliefCells.StatisticAt(noChangeProbability, solved.DetectorPrior);
        }

        return this;
    }
}
