using QcdMdp.Control;
using QcdMdp.Evaluation;

namespace QcdMdp.Cli.Reports;

/// <summary>One scenario's evaluation, as JSON and as part of a page.</summary>
internal sealed record EvaluationReport(string File, EvaluationResult Result, IReadOnlyList<FrontierPoint>? Frontier)
{
    /// <summary>A threshold above this stands for "never", and cannot be drawn.</summary>
    private const double UnreachableThreshold = 1e100;

    /// <summary>JSON has no infinity, so this stands for it.</summary>
    public const double Infinite = 1e300;

    private const double RoomBeyondAlarm = 1.05;
    private const int AxisSteps = 400;

    public static void Write(Stream stream, IEnumerable<EvaluationReport> reports) =>
        ReportPage.Write(
            stream,
            "Evaluation",
            reports.Select(report => new { Figures = report.Figures(), Policies = report.Pictures() }),
            "evaluation.js"
        );

    /// <summary>
    /// How far a policy's cost is above the lower bound, as a share of it. The oracle knows more than the bound allows
    /// for.
    /// </summary>
    public double? Gap(string policy)
    {
        if (policy == "oracle" || Result.LowerBound is not { } bound || bound == 0)
        {
            return null;
        }

        // Rounding hides the solver's noise, and adding 0 turns −0 into 0.
        var gap = (Result.Policies[policy].Cost - bound) / Math.Abs(bound);
        return Math.Round(gap, 9) + 0.0;
    }

    public object Figures() =>
        new
        {
            Scenario = File,
            Information = new
            {
                Nominal = Finite(Result.NominalInformation),
                Probe = Finite(Result.ProbeInformation),
                Max = Finite(Result.MaxInformation),
            },
            Result.LowerBound,
            Result.UpperBound,
            Policies = Result.Policies.ToDictionary(policy => policy.Key, policy => Figures(policy.Key, policy.Value)),
            Frontier,
            Result.Notes,
        };

    private static double? Finite(double? value) => value is { } number ? Math.Min(number, Infinite) : null;

    private object Figures(string name, PolicyResult policy) =>
        new
        {
            policy.Cost,
            Gap = Gap(name),
            policy.Exact,
            policy.ProbeThreshold,
            policy.AlarmThreshold,
            policy.MeanDelay,
            policy.FalseAlarmProbability,
            policy.MeanTimeBetweenFalseAlarms,
            policy.NoChangeCost,
            policy.ChangeAtStepOneCost,
            MonteCarlo = policy.MonteCarlo is not { } run
                ? null
                : new
                {
                    run.Cost,
                    run.StandardError,
                    run.Interval.Low,
                    run.Interval.High,
                    run.MeanDelay,
                    run.FalseAlarmProbability,
                },
        };

    // The action in state 0 as belief grows, from the controllers' own tables.
    private object? Pictures()
    {
        var plans = Result
            .Policies.Keys.Where(name => name != "always-probe")
            .Select(name => (Name: name, Plan: Result.PlanOf(name)!))
            .Where(policy => policy.Plan is { AlarmThreshold: < UnreachableThreshold })
            .Where(policy => policy.Name != "optimal" || policy.Plan.Scenario.RegimeTransitions is null)
            .ToList();
        if (plans.Count == 0)
        {
            return null;
        }

        // Only plans that keep the same statistic can share an axis.
        var last = plans[^1].Plan;
        plans.RemoveAll(policy => policy.Plan.Detector != last.Detector || PriorOf(policy.Plan) != PriorOf(last));

        // The axis is a CUSUM itself, or log10 of 1 + S for a statistic that is a sum of ratios.
        var logarithmic = last.Detector is DetectorType.Cusum or DetectorType.Glr;
        double ToAxis(double statistic) => logarithmic ? statistic : Math.Log10(1 + statistic);
        double FromAxis(double place) => logarithmic ? place : Math.Pow(10, place) - 1;

        var axisEnd = RoomBeyondAlarm * plans.Max(policy => ToAxis(policy.Plan.AlarmThreshold));
        double[] axis = [.. Enumerable.Range(0, AxisSteps + 1).Select(point => point * axisEnd / AxisSteps)];
        return new
        {
            Axis = axis,
            Prior = PriorOf(last),
            Logarithmic = logarithmic,
            Inventory = last.Scenario.Inventory is not null,
            Actions = plans.ToDictionary(
                policy => policy.Name,
                policy => axis.Select(place => policy.Plan.ActionAt(0, FromAxis(place)))
            ),
        };
    }

    private static double PriorOf(Plan plan) =>
        plan.Detector == DetectorType.Shiryaev ? plan.Scenario.ChangeProbability.GetValueOrDefault() : 0;
}
