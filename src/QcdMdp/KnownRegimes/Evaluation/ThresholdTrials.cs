using System.Collections.Concurrent;
using QcdMdp.Control;

namespace QcdMdp.Evaluation;

/// <summary>Measures thresholds on one model for the searches, and remembers each result. Thread-safe.</summary>
internal sealed class ThresholdTrials(ControllerAssessor assessor, WorkContext context)
{
    private readonly ConcurrentDictionary<Trial, double> _results = new();

    public ControllerAssessor Assessor => assessor;

    public WorkContext Context => context;

    public LevelScale Scale { get; } = new(assessor.Solved);

    public double Measure(Thresholds thresholds, Metric metric, double spacing = GridSpacing.ForSearch) =>
        _results.GetOrAdd(new Trial(thresholds, metric, spacing), Run);

    private double Run(Trial trial)
    {
        context.Report($"Tuning: {_results.Count} thresholds tried");
        var table = assessor.Solved.CreatePolicyTable(trial.Thresholds);
        return assessor.Assess(table, trial.Spacing).Measure(trial.Metric);
    }

    private readonly record struct Trial(Thresholds Thresholds, Metric Metric, double Spacing);
}
