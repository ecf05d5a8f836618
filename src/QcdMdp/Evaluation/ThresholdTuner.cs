using System.Collections.Concurrent;
using QcdMdp.Control;
using QcdMdp.Detection;
using QcdMdp.Planning;

namespace QcdMdp.Evaluation;

/// <summary>
/// Chooses the thresholds that a scenario leaves out. It searches over <em>levels</em>: a threshold in nats, so its logarithm for
/// Shiryaev and itself for CUSUM. Cost is a staircase in each, so the search scans before it refines.
/// </summary>
internal sealed class ThresholdTuner(ControllerAssessor assessor, WorkContext context)
{
    private const double Highest = 40;

    private readonly SolvedModel _solved = assessor.Solved;
    private readonly ConcurrentDictionary<(Thresholds, Metric, double), double> _measured = new();

    // A level that errs towards few false alarms. Where cost is flat the search stays here.
    private double Safe =>
        Math.Max(
            Floor,
            _solved.Logarithmic
                ? 8 + Math.Log(_solved.Regimes.Count - 1)
                : Math.Log(1000 / _solved.Scenario.AssumedChangeProbability)
        );

    // With outliers allowed for, the alarm stays ten times beyond what any one record can say.
    private double Floor =>
        field > 0
            ? field
            : field =
                _solved.Scenario.Controller.OutlierProbability > 0
                    ? _solved.Evidence(0).LargestLogRatio + Math.Log(10)
                    : 0.01;

    public Thresholds Choose(ControllerSettings settings, List<string> notes)
    {
        var space = new Space(this, settings.Type, settings.ProbeThreshold, settings.AlarmThreshold);
        if (_solved.Regimes.Count == 1)
        {
            notes.Add("There is one regime, so there is no change to watch for.");
            return new Thresholds(EvidenceTable.Ceiling, EvidenceTable.Ceiling);
        }

        if (!space.ProbeFree && settings.AlarmThreshold is not null)
        {
            return space.At(0, 0);
        }

        context.Report($"Tuning {MessageText.KebabCase(settings.Type)}");
        var (chosen, goal) = settings switch
        {
            { MaxNoChangeCost: { } bound } => (
                WithinNoChangeCost(space, bound),
                Invariant($"least cost after a change at step 1, with at most {bound} if there is none")
            ),
            { MeanTimeBetweenFalseAlarms: { } steps } => ForMeanTime(space, steps),
            { FalseAlarmProbability: { } chance } => (
                ForProbability(space, chance),
                Invariant($"a false-alarm probability of at most {chance}")
            ),
            _ => (
                LeastCost(space),
                Invariant($"least expected cost at a change probability of {_solved.Scenario.AssumedChangeProbability}")
            ),
        };
        var probe =
            settings.Type == ControllerType.TwoThreshold ? Invariant($"probeThreshold {chosen.Probe:G6} and ") : "";
        notes.Add(Invariant($"Tuned {probe}alarmThreshold {chosen.Alarm:G6} for {goal}."));
        return chosen;
    }

    /// <summary>The paper's non-Bayesian criterion. Null if the bound cannot be met.</summary>
    public Thresholds? WithinNoChangeCost(ControllerType type, double bound) =>
        Constrained(new Space(this, type, null, null), bound);

    public double Measure(Thresholds thresholds, Metric metric, double spacing = ControllerAssessor.Rough) =>
        _measured.GetOrAdd((thresholds, metric, spacing), _ =>
        {
            context.Report($"Tuning: {_measured.Count} thresholds tried");
            return assessor.Assess(_solved.PolicyTable(thresholds), spacing).Measure(metric);
        });

    private static IEnumerable<double> Levels(double from, double to, double step) =>
        Enumerable.Range(0, Math.Max(1, (int)((to - from) / step) + 1)).Select(i => from + (i * step));

    private Thresholds LeastCost(Space space)
    {
        var best = (Probe: space.ProbeFree ? 3 : 0.0, Alarm: Math.Max(Safe, space.LowestAlarm));
        void Try(IEnumerable<(double Probe, double Alarm)> points)
        {
            (double Probe, double Alarm)[] candidates =
            [
                best,
                .. points.Where(p => p.Alarm >= space.LowestAlarm && p.Alarm <= Highest && p.Probe >= 0),
            ];
            var costs = context.Map(candidates, point => Measure(space.At(point.Probe, point.Alarm), Metric.Cost));
            if (costs.Min() < costs[0] - (assessor.Noise * Math.Abs(costs[0])))
            {
                best = candidates[Array.IndexOf(costs, costs.Min())];
            }
        }

        if (space.ProbeFree)
        {
            Try(Levels(0, Safe, 0.5).Select(probe => (probe, best.Alarm)));
        }
        if (space.AlarmFree)
        {
            Try(Levels(space.LowestAlarm, Safe + 3, space.ProbeFree ? 1 : 0.5).Select(alarm => (best.Probe, alarm)));
        }
        if (space is { ProbeFree: true, AlarmFree: true })
        {
            Try([Twice(ToLevel(LeastCost(space with { Type = ControllerType.SingleThreshold }).Alarm))]);
        }
        foreach (var step in new[] { 0.25, 0.08 })
        {
            if (space.ProbeFree)
            {
                Try(Levels(-3 * step, 3.1 * step, step).Select(move => (best.Probe + move, best.Alarm)));
            }
            if (space.AlarmFree)
            {
                Try(Levels(-3 * step, 3.1 * step, step).Select(move => (best.Probe, best.Alarm + move)));
            }
        }

        return space.At(best.Probe, best.Alarm);

        static (double, double) Twice(double level) => (level, level);
    }

    private Thresholds WithinNoChangeCost(Space space, double bound) =>
        Constrained(space, bound)
        ?? throw new ScenarioException(
            Invariant(
                $"controller.maxNoChangeCost is {bound}, which cannot be met: the least this controller costs with no change is {Measure(space.At(Highest, Highest), Metric.NoChangeCost):G6}. Raise it."
            )
        );

    private Thresholds? Constrained(Space space, double bound)
    {
        (double Probe, Thresholds? Found, double Cost) For(double probe) =>
            LowestAlarm(space, probe, t => Measure(t, Metric.NoChangeCost) <= bound) is { } found
                ? (probe, found, Measure(found, Metric.ChangeAtStepOneCost))
                : (probe, null, double.PositiveInfinity);

        // The highest probe level never probes, so two thresholds can always do what one can.
        var best = context
            .Map([Highest, .. space.ProbeFree ? Levels(0, Safe - 2, 0.75) : []], For)
            .MinBy(result => result.Cost);
        foreach (var step in space.ProbeFree && best.Probe < Highest ? [0.25, 0.06] : Array.Empty<double>())
        {
            best = context
                .Map([.. Levels(Math.Max(0, best.Probe - (3 * step)), best.Probe + (3.1 * step), step)], For)
                .Prepend(best)
                .MinBy(result => result.Cost);
        }
        return best.Found;
    }

    // Evidence comes in lumps, so the mean time jumps at some alarm levels and can leap over the goal. Other probe levels move the
    // jumps, and they are tried from the cheapest outwards until one lands near it.
    private (Thresholds, string) ForMeanTime(Space space, double steps)
    {
        assessor.ExpectMeanTime(steps);
        var highest = Math.Log(steps * _solved.Regimes.Count) + 3;
        double Time(Thresholds t) => Measure(t, Metric.MeanTimeBetweenFalseAlarms, ControllerAssessor.Sharp);
        bool Roughly(Thresholds t) => Measure(t, Metric.MeanTimeBetweenFalseAlarms) >= steps;
        Thresholds? For(double probe) =>
            LowestAlarm(space, probe, Roughly, highest) is { } rough && ToLevel(rough.Alarm) is var near
                ? space.At(
                    probe,
                    Bisect(Math.Max(space.LowestAlarm, near - 0.2), near + 0.2, 0.005, alarm =>
                        Time(space.At(probe, alarm)) >= steps
                    )
                )
                : null;

        var cheapest = ToLevel(
            Meeting(space, highest, Roughly)?.Probe
                ?? throw new ScenarioException(
                    Invariant(
                        $"controller.meanTimeBetweenFalseAlarms is {steps}, which no threshold meets: some ordinary transition is taken as proof of a change. Set outlierProbability."
                    )
                )
        );
        var probes = space.ProbeFree
            ? Levels(0.2, highest - 2, 0.4).OrderBy(probe => Math.Abs(probe - cheapest)).Prepend(cheapest)
            : [0];
        var tried = new List<Thresholds>();
        foreach (var some in probes.Chunk(2).TakeWhile(_ => !tried.Any(t => Time(t) <= 1.06 * steps)))
        {
            tried.AddRange(context.Map(some, For).OfType<Thresholds>());
        }
        var chosen = tried.MinBy(t => Math.Max(Math.Abs(Math.Log(Time(t) / steps)), Math.Log(1.06)));
        var caveat = Time(chosen) > 1.1 * steps ? ", as no threshold of this detector comes nearer" : "";
        return (chosen, Invariant($"{steps} steps between false alarms; it gives {Time(chosen):F0}{caveat}"));
    }

    private Thresholds ForProbability(Space space, double chance)
    {
        // The Shiryaev statistic is the posterior odds, so there the threshold is known.
        if (_solved.Prior > 0)
        {
            return LeastCost(
                space with
                {
                    Alarm = Math.Max(BeliefCells.StatisticAt(chance, _solved.Prior), space.Probe ?? 0),
                }
            );
        }
        assessor.ExpectProbability(chance);
        return Meeting(space, Highest, t => Measure(t, Metric.FalseAlarmProbability) <= chance)
            ?? throw new ScenarioException(
                Invariant($"controller.falseAlarmProbability is {chance}, which no threshold meets. Raise it.")
            );
    }

    // The probe threshold is the cheapest for an alarm threshold that is nearly right, and the alarm threshold is then set exactly.
    private Thresholds? Meeting(Space space, double highest, Func<Thresholds, bool> meets)
    {
        var found = LowestAlarm(space, 3, meets, highest);
        return found is { } first && space.ProbeFree
            ? LowestAlarm(space, ToLevel(LeastCost(space with { Alarm = first.Alarm }).Probe), meets, highest)
            : found;
    }

    private static Thresholds? LowestAlarm(
        Space space,
        double probe,
        Func<Thresholds, bool> meets,
        double highest = Highest
    )
    {
        var low = space.LowestAlarm;
        var high = Math.Max(space.LowestAlarm, Math.Min(highest, 14));
        if (!meets(space.At(probe, high)))
        {
            low = high;
            high = Math.Max(high, highest);
            if (!meets(space.At(probe, high)))
            {
                return null;
            }
        }

        return space.At(probe, Bisect(low, high, 0.015, alarm => meets(space.At(probe, alarm))));
    }

    private static double Bisect(double low, double high, double width, Func<double, bool> meets)
    {
        while (high - low > width)
        {
            var middle = (low + high) / 2;
            (low, high) = meets(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    // Four digits, so that the threshold in the log is the threshold in use.
    private double FromLevel(double level) =>
        double.Parse(
            Invariant($"{(_solved.Logarithmic ? level : Math.Exp(level)):G4}"),
            System.Globalization.CultureInfo.InvariantCulture
        );

    private double ToLevel(double threshold) => _solved.Logarithmic ? threshold : Math.Log(Math.Max(threshold, 1));

    /// <summary>The thresholds open to a controller type, given those that are fixed.</summary>
    private sealed record Space(ThresholdTuner ThresholdTuner, ControllerType Type, double? Probe, double? Alarm)
    {
        public bool ProbeFree => Type == ControllerType.TwoThreshold && Probe is null;

        public bool AlarmFree => Alarm is null;

        public double LowestAlarm =>
            Math.Max(
                ThresholdTuner.Floor,
                Type == ControllerType.TwoThreshold && Probe is { } probe ? ThresholdTuner.ToLevel(probe) : 0
            );

        public Thresholds At(double probe, double alarm) =>
            Thresholds.For(Type, Probe ?? ThresholdTuner.FromLevel(probe), Alarm ?? ThresholdTuner.FromLevel(alarm));
    }
}
