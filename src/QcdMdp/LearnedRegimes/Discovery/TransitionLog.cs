using QcdMdp.Models;
using static QcdMdp.Discovery.DiscoveryTuning;

namespace QcdMdp.Discovery;

/// <summary>
/// A log of transitions, held key by key. A <em>row</em> is state × actions + action, and a <em>cell</em> is a row and
/// a next state that the log has seen.
/// </summary>
internal sealed class TransitionLog
{
    /// <param name="observations">The transitions, in order for each key. Requests are passed over.</param>
    /// <param name="named">The plant whose states and actions they number, if that is given.</param>
    /// <exception cref="ScenarioException">The log cannot be fitted.</exception>
    public TransitionLog(IEnumerable<Observation> observations, FiniteMdp? named)
    {
        var steps = Read(observations, named);
        RefuseUnfit(steps);
        States = named?.States ?? Numbered("s", steps.Max(step => Math.Max(step.State, step.Next)));
        Actions = named?.Actions ?? Numbered("a", steps.Max(step => step.Action));
        RefuseLarge();

        RowOfStep = [.. steps.Select(step => (step.State * Actions.Count) + step.Action)];
        var nextByRow = steps.Index().ToLookup(step => RowOfStep[step.Index], step => (step.Item.Next, 1.0));
        Cells = new SparseRows(Enumerable.Range(0, Rows).Select(row => nextByRow[row]), MaxSteps);
        CellOfStep = [.. steps.Select((step, index) => Cells.Find(RowOfStep[index], step.Next))];
        CostOfStep = [.. steps.Select(step => step.Cost)];
        StartsRun = [.. steps.Select(step => step.StartsRun)];
        Visits = [.. Enumerable.Range(0, Rows).Select(row => (int)Sums.Of(Cells.Probabilities(row)))];
        RefuseThin();
    }

    public IReadOnlyList<string> States { get; }

    public IReadOnlyList<string> Actions { get; }

    public int Rows => States.Count * Actions.Count;

    /// <summary>Its entries are the cells, each with its count in place of a probability.</summary>
    public SparseRows Cells { get; }

    public int[] RowOfStep { get; }

    public int[] CellOfStep { get; }

    /// <summary>The reward, negated. NaN where there is none.</summary>
    public double[] CostOfStep { get; }

    public bool[] StartsRun { get; }

    /// <summary>By row.</summary>
    public int[] Visits { get; }

    /// <summary>The cells of a row, which are numbered in order of next state.</summary>
    public (int First, int End) CellsOf(int row) => (Cells.FirstEntry(row), Cells.FirstEntry(row + 1));

    private static string[] Numbered(string prefix, int last) =>
        [.. Enumerable.Range(0, last + 1).Select(number => Invariant($"{prefix}{number}"))];

    private static List<Step> Read(IEnumerable<Observation> observations, FiniteMdp? named)
    {
        var byKey = new OrderedDictionary<string, List<Step>>();
        var count = 0;
        foreach (var observation in observations)
        {
            if (observation is not { Action: { } action, NextState: { } next, Closed: false })
            {
                continue;
            }

            RefuseOutOfRange(in observation, named);
            if (++count > MaxSteps)
            {
                throw new ScenarioException(
                    Invariant($"The log has more than {MaxSteps} transitions, which is the limit. Fit its newest part.")
                );
            }

            if (!byKey.TryGetValue(observation.Key, out var ofKey))
            {
                byKey[observation.Key] = ofKey = [];
            }

            var cost = -observation.Reward ?? double.NaN;
            ofKey.Add(
                new Step(observation.State, action, next, cost, StartsRun: ofKey.Count == 0 || observation.Reset)
            );
        }

        return [.. byKey.Values.SelectMany(ofKey => ofKey)];
    }

    private static void RefuseOutOfRange(in Observation observation, FiniteMdp? named)
    {
        var cure = named is null
            ? "Number states and actions from 0, without large gaps."
            : "Use its place in the scenario's list, counted from 0.";
        var states = named?.States.Count ?? MaxStates;
        var reason = ObservationRules.Refusal(in observation)
            ?? Beyond("state", observation.State, states)
            ?? Beyond("nextState", observation.NextState.GetValueOrDefault(), states)
            ?? Beyond("action", observation.Action.GetValueOrDefault(), named?.Actions.Count ?? MaxActions);
        if (reason is not null)
        {
            throw new ScenarioException(
                Invariant($"Key {MessageText.Quote(observation.Key ?? "")}, step {observation.Step}: {reason}")
            );
        }

        string? Beyond(string name, int value, int count) =>
            (uint)value < count ? null : ObservationRules.OutOfRange(name, value, count - 1, cure);
    }

    private static void RefuseUnfit(List<Step> steps)
    {
        if (steps.Count > 0 && steps.TrueForAll(step => double.IsNaN(step.Cost)))
        {
            throw new ScenarioException(
                "The log has no rewards, so nothing says what an action costs. Add a reward column, with costs as "
                    + "negative rewards. If it is a log of stock, give the shelf's holding and shortage costs instead."
            );
        }

        if (steps.Count < FewestTransitions)
        {
            throw new ScenarioException(
                Invariant(
                    $"The log is too short to fit: it has {steps.Count} transitions, and at least {FewestTransitions} "
                        + $"are needed. Record more, with every action tried in every state."
                )
            );
        }
    }

    private void RefuseLarge()
    {
        if ((long)States.Count * Actions.Count > MaxSteps)
        {
            throw new ScenarioException(
                Invariant(
                    $"The log numbers {States.Count} states and {Actions.Count} actions, and the limit is {MaxSteps} "
                        + $"pairs. Number them from 0, without large gaps."
                )
            );
        }
    }

    private void RefuseThin()
    {
        var tried = Visits.Count(visits => visits > 0);
        var needed = (long)tried * ThinVisits;
        if (RowOfStep.Length < needed)
        {
            throw new ScenarioException(
                Invariant(
                    $"The log is too short to fit: it has {RowOfStep.Length} transitions for {tried} pairs of a state "
                        + $"and an action, and at least {needed} are needed. Record more, or merge states."
                )
            );
        }
    }

    private readonly record struct Step(int State, int Action, int Next, double Cost, bool StartsRun);
}
