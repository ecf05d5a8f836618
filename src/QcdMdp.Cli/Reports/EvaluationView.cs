using QcdMdp.Cli.Terminal;
using QcdMdp.Evaluation;
using Spectre.Console;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Reports;

/// <summary>One scenario's evaluation as tables.</summary>
internal static class EvaluationView
{
    private const int LongestTitle = 200;

    public static void Show(IAnsiConsole screen, EvaluationReport report)
    {
        var title = MessageText.OneLine(report.File, LongestTitle);
        screen.Write(new Text(title + "\n", new Style(decoration: Decoration.Bold)));
        ShowPolicies(screen, report);
        ShowSimulation(screen, report.Result);
        if (report.Frontier is { } frontier)
        {
            screen.Table(
                ["Frontier", "Bound", "No change", "Change at 1", "Probe at", "Alarm at"],
                frontier.Select(FrontierRow)
            );
        }

        foreach (var line in Footnotes(report.Result).Concat(report.Result.Notes))
        {
            screen.WriteLine(line);
        }

        screen.WriteLine();
    }

    private static void ShowPolicies(IAnsiConsole screen, EvaluationReport report)
    {
        var rows = new List<string[]>();
        foreach (var (name, policy) in report.Result.Policies)
        {
            rows.Add([
                policy.Exact ? name : name + " *",
                Figure(policy.Cost, "N2"),
                report.Gap(name)?.ToString("0.00%", null) ?? NoValue,
                Figure(policy.ProbeThreshold),
                Figure(policy.AlarmThreshold),
                Figure(policy.MeanDelay, "F2"),
                Figure(policy.FalseAlarmProbability, "0.###"),
            ]);
        }

        screen.Table(["Policy", "Cost", "Gap", "Probe at", "Alarm at", "Delay", "False alarm"], rows);
    }

    private static void ShowSimulation(IAnsiConsole screen, EvaluationResult result)
    {
        // A policy with no exact cost is simulated anyway. The oracle is simulated only when that was asked for.
        if (result.Policies["oracle"].MonteCarlo is null)
        {
            return;
        }

        var rows = new List<string[]>();
        foreach (var (name, policy) in result.Policies)
        {
            if (policy.MonteCarlo is { } runs)
            {
                rows.Add([
                    name,
                    Figure(runs.Cost, "N1"),
                    Figure(runs.Interval.Low, "N1"),
                    Figure(runs.Interval.High, "N1"),
                    Figure(runs.MeanDelay, "F2"),
                    Figure(runs.FalseAlarmProbability, "0.###"),
                ]);
            }
        }

        screen.Table(["Simulated", "Cost", "95% from", "to", "Delay", "False alarm"], rows);
    }

    private static string[] FrontierRow(FrontierPoint point) =>
        [
            MessageText.KebabCase(point.Controller),
            Figure(point.Bound, "N1"),
            Figure(point.NoChangeCost, "N1"),
            Figure(point.ChangeAtStepOneCost, "N1"),
            Figure(point.ProbeThreshold),
            Figure(point.AlarmThreshold),
        ];

    private static IEnumerable<string> Footnotes(EvaluationResult result)
    {
        static string Nats(double? information) =>
            Figure(information >= EvaluationReport.Infinite ? double.PositiveInfinity : information, "0.####");

        if (result.LowerBound is { } bound)
        {
            yield return $"No controller can cost less than {Figure(bound, "N2")}. The gap is measured from that.";
        }

        if (result.UpperBound is { } upperBound)
        {
            yield return $"The optimal controller costs at most {Figure(upperBound, "N2")}.";
        }

        if (result.MaxInformation is not null)
        {
            yield return $"Information in nats a step: nominal {Nats(result.NominalInformation)}, "
                + $"probe {Nats(result.ProbeInformation)}, most possible {Nats(result.MaxInformation)}.";
        }

        if (result.Policies.Values.Any(policy => !policy.Exact))
        {
            yield return "* By simulation. The rest is computed exactly.";
        }
    }
}
