using QcdMdp.Control;
using QcdMdp.Planning;

namespace QcdMdp.Evaluation;

/// <summary>The <c>optimal</c> controller, with its cost and a bound that no controller can beat.</summary>
internal sealed record Optimum(PolicyTable Table, int[] Policy, double Cost, double LowerBound, int Nodes, double Top)
{
    private const double GapWanted = 3e-4;
    private const long MaxEntries = 12_000_000;

    private double Spacing => SpacingFor(Top, Nodes);

    /// <summary>The optimum itself never needs to declare a change. Left open, the alarm comes as soon as committing costs next to nothing.</summary>
    public static Optimum Plan(SolvedModel solved, WorkContext context)
    {
        var alarm = solved.Scenario.Controller.AlarmThreshold;
        var optimum = Solve(solved, alarm, context);
        var assessor = new ControllerAssessor(solved, context);
        for (
            var doubt = 0.01;
            alarm is null && BeliefCells.StatisticAt(doubt, solved.Prior) is var sooner && sooner < optimum.Top;
            doubt /= 10
        )
        {
            var table = solved.PolicyTable(new Thresholds(sooner, sooner), optimum.Policy);
            var cost = assessor.Assess(table, optimum.Spacing).Measure(Metric.Cost);
            if (cost - optimum.Cost <= GapWanted / 3 * Math.Abs(cost))
            {
                return optimum with { Table = table, Cost = cost };
            }
        }

        return optimum;
    }

    /// <summary>Refines the grid until the bound and the cost of its greedy policy meet, or the grid would be too large.</summary>
    public static Optimum Solve(
        SolvedModel solved,
        double? alarmThreshold,
        WorkContext context,
        double gapWanted = GapWanted
    )
    {
        var model = solved.Model;
        var scenario = solved.Scenario;
        var outcomes = 0L;
        for (var row = 0; row < model.Rows && outcomes <= MaxEntries; row++)
        {
            outcomes += BeliefGrid.Likely(model, row).Count();
        }
        var nodes = 64;
        if (outcomes * nodes > MaxEntries)
        {
            throw new ScenarioException(
                Invariant(
                    $"controller.type is optimal, but the model has more than {MaxEntries / nodes} outcomes, which is its limit (a capacity of about 600). Use two-threshold."
                )
            );
        }

        var assessor = new ControllerAssessor(solved, context);
        var afterChange = assessor.Switched.AfterChange;
        Optimum? best = null;
        for (var doubt = 1e-5; ; nodes *= 2, doubt = Math.Max(doubt / 3, 1e-7))
        {
            context.Report($"Solving for the optimum on {nodes} beliefs");
            var top = BeliefCells.StatisticAt(doubt, solved.Prior);
            var grid = new BeliefGrid(model, scenario.Discount, solved.Prior, top, nodes);
            var bound = grid.Solve(afterChange, gapWanted / 10);
            var alarm = alarmThreshold ?? top;
            var policy = grid.GreedyPolicy(Math.Min(alarm, top));
            var table = solved.PolicyTable(new Thresholds(alarm, alarm), policy);
            var cost = assessor.Assess(table, SpacingFor(top, nodes)).Measure(Metric.Cost);

            // With an alarm threshold or outliers set, the controller falls short by choice, and only the bound can still improve.
            var settled =
                cost - bound <= gapWanted * Math.Abs(bound)
                || Math.Abs(bound - best?.LowerBound ?? double.NaN) <= gapWanted / 10 * Math.Abs(bound);
            best = new Optimum(table, policy, cost, bound, nodes, top);
            if (settled || nodes >= 4096 || outcomes * nodes * 2 > MaxEntries)
            {
                return best;
            }
        }
    }

    private static double SpacingFor(double top, int nodes) =>
        Math.Min(double.LogP1(top) / nodes, ControllerAssessor.Rough);
}
