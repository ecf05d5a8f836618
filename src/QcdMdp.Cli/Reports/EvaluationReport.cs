using QcdMdp.Control;
using QcdMdp.Evaluation;

namespace QcdMdp.Cli.Reports;

/// <summary>One scenario's evaluation, as JSON and as part of a page.</summary>
internal sealed record EvaluationReport(string File, EvaluationResult Result, IReadOnlyList<FrontierPoint>? Frontier)
{
    public static void Write(Stream stream, IEnumerable<EvaluationReport> reports) =>
        ReportPage.Write(stream, "Evaluation", reports.Select(report => new { Figures = report.Figures(), Policies = report.Pictures() }), "evaluation.js");

    /// <summary>How far a policy's cost is above the lower bound, as a share of it. The oracle knows more than the bound allows for.</summary>
    public double? Gap(string policy) =>
        policy != "oracle" && Result.LowerBound is { } bound and not 0 ? Math.Round((Result.Policies[policy].Cost - bound) / Math.Abs(bound), 9) + 0.0 : null;

    public object Figures() => new
    {
        Scenario = File,
        Information = new { Nominal = Finite(Result.NominalInformation), Probe = Finite(Result.ProbeInformation), Max = Finite(Result.MaxInformation) },
        Result.LowerBound,
        Policies = Result.Policies.ToDictionary(policy => policy.Key, policy => Figures(policy.Key, policy.Value)),
        Frontier,
        Result.Notes,
    };

    private static double? Finite(double? value) => value is { } number ? Math.Min(number, 1e300) : null;

    private object Figures(string name, PolicyResult p) => new
    {
        p.Cost,
        Gap = Gap(name),
        p.Exact,
        p.ProbeThreshold,
        p.AlarmThreshold,
        p.MeanDelay,
        p.FalseAlarmProbability,
        p.MeanTimeBetweenFalseAlarms,
        p.NoChangeCost,
        p.ChangeAtStepOneCost,
        MonteCarlo = p.MonteCarlo is not { } run ? null : new { run.Cost, run.StandardError, run.Interval.Low, run.Interval.High, run.MeanDelay, run.FalseAlarmProbability },
    };

    // The action in state 0 as belief grows, from the controllers' own tables. The axis is log10 of 1 + S, or a CUSUM itself.
    private object? Pictures()
    {
        var books = Result.Playbooks.Where(book => book.Key != "always-probe" && book.Value.Alarm < 1e100).ToArray();
        if (books.Length == 0)
            return null;
        var solved = books[^1].Value.Solved;
        books = [.. books.Where(book => book.Value.Solved.Logarithmic == solved.Logarithmic && book.Value.Solved.Prior == solved.Prior)];
        var top = 1.05 * books.Max(book => solved.Logarithmic ? book.Value.Alarm : Math.Log10(1 + book.Value.Alarm));
        double[] axis = [.. Enumerable.Range(0, 401).Select(i => i * top / 400)];
        int ActionAt(Playbook book, double statistic) => statistic > book.Alarm ? book.All[^1].Nominal(0) : book.Action(0, statistic, out _);
        return new
        {
            Axis = axis,
            solved.Prior,
            solved.Logarithmic,
            Inventory = solved.Scenario.Inventory is not null,
            Actions = books.ToDictionary(book => book.Key, book => axis.Select(x => ActionAt(book.Value, solved.Logarithmic ? x : Math.Pow(10, x) - 1))),
        };
    }
}
