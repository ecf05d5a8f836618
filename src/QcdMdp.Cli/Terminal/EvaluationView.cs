using QcdMdp.Cli.Reports;
using Spectre.Console;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Terminal;

/// <summary>One scenario's evaluation as tables.</summary>
internal static class EvaluationView
{
    public static void Show(IAnsiConsole screen, EvaluationReport report)
    {
        var result = report.Result;
        screen.Write(new Text(MessageText.OneLine(report.File, 200) + "\n", new Style(decoration: Decoration.Bold)));
        screen.Table(
            ["Policy", "Cost", "Gap", "Probe at", "Alarm at", "Delay", "False alarm"],
            result.Policies.Select(policy =>
                new[]
                {
                    policy.Key + (policy.Value.Exact ? "" : " *"),
                    Figure(policy.Value.Cost, "N2"),
                    report.Gap(policy.Key)?.ToString("0.00%", null) ?? "–",
                    Figure(policy.Value.ProbeThreshold),
                    Figure(policy.Value.AlarmThreshold),
                    Figure(policy.Value.MeanDelay, "F2"),
                    Figure(policy.Value.FalseAlarmProbability, "0.###"),
                }
            )
        );
        if (result.Policies["oracle"].MonteCarlo is not null)
        {
            screen.Table(
                ["Simulated", "Cost", "95% from", "to", "Delay", "False alarm"],
                result
                    .Policies.Where(policy => policy.Value.MonteCarlo is not null)
                    .Select(policy =>
                    {
                        var run = policy.Value.MonteCarlo!;
                        return new[]
                        {
                            policy.Key,
                            Figure(run.Cost, "N1"),
                            Figure(run.Interval.Low, "N1"),
                            Figure(run.Interval.High, "N1"),
                            Figure(run.MeanDelay, "F2"),
                            Figure(run.FalseAlarmProbability, "0.###"),
                        };
                    })
            );
        }

        if (report.Frontier is { } frontier)
        {
            screen.Table(
                ["Frontier", "Bound", "No change", "Change at 1", "Probe at", "Alarm at"],
                frontier.Select(point =>
                    new[]
                    {
                        MessageText.KebabCase(point.Controller),
                        Figure(point.Bound, "N1"),
                        Figure(point.NoChangeCost, "N1"),
                        Figure(point.ChangeAtStepOneCost, "N1"),
                        Figure(point.ProbeThreshold),
                        Figure(point.AlarmThreshold),
                    }
                )
            );
        }

        if (result.LowerBound is { } bound)
        {
            screen.WriteLine($"No controller can cost less than {Figure(bound, "N2")}. The gap is measured from that.");
        }
        if (result.MaxInformation is not null)
        {
            screen.WriteLine(
                $"Information in nats a step: nominal {Figure(result.NominalInformation, "0.####")}, probe {Figure(result.ProbeInformation, "0.####")}, most possible {Figure(result.MaxInformation, "0.####")}."
            );
        }
        if (result.Policies.Values.Any(policy => !policy.Exact))
        {
            screen.WriteLine("* By simulation. The rest is computed exactly.");
        }
        foreach (var note in result.Notes)
        {
            screen.WriteLine(note);
        }
        screen.WriteLine();
    }
}
