using QcdMdp.Control;
using QcdMdp.Detection;
using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>
/// The part of a plan that does not depend on thresholds: each regime's policy, probing policy and likelihood ratios.
/// </summary>
internal sealed class SolvedModel
{
    private readonly StateIdentity _identity;

    // By symbol: whether any regime allows it.
    private readonly bool[] _isPossible;
    private readonly int[][] _nominalPolicies;

    // One for each regime with repeat. Without it, only the first regime is ever watched from.
    private readonly ChangeWatch[] _watches;

    /// <param name="scenario">The scenario.</param>
    /// <param name="context">Progress and cancellation.</param>
    /// <param name="known">What a plan file holds, which then is not solved again.</param>
    public SolvedModel(Scenario scenario, WorkContext context, PlanSolution? known = null)
    {
        Scenario = scenario;
        _identity = new StateIdentity(scenario);
        Regimes = scenario.AllRegimes();
        context.Report($"Solving {Regimes.Count} regimes");
        Model = ModelBuilder.Build(scenario, Regimes);
        _isPossible = [.. Enumerable.Range(0, Model.Symbols).Select(Model.IsPossible)];

        var isShiryaev = scenario.DetectorInUse == DetectorType.Shiryaev && scenario.Controller.CustomDetector is null;
        DetectorPrior = isShiryaev ? scenario.Prior!.Value : 0;

        int[] everyRegime = [.. Enumerable.Range(0, Regimes.Count)];
        int[] watchedFrom = scenario.WatchesAgain ? everyRegime : [0];
        _nominalPolicies = context.Map(everyRegime, regime =>
            known?.Policy(regime, Model, rows: 1) ?? SolveRegime(regime)
        );
        _watches = context.Map(watchedFrom, regime =>
            PrepareWatch(regime, known?.Policy(Regimes.Count + regime, Model, rows: 1))
        );
    }

    public Scenario Scenario { get; }

    public IReadOnlyList<Regime> Regimes { get; }

    public Model Model { get; }

    /// <summary>The ρ in the detector's recursion, or 0 where it has none.</summary>
    public double DetectorPrior { get; }

    /// <summary>True for CUSUM and GLR, false for statistics that are sums of ratios.</summary>
    public bool IsLogarithmic => Scenario.DetectorInUse is DetectorType.Cusum or DetectorType.Glr;

    public bool HasLeadTime => Scenario.Inventory?.LeadTime > 0;

    /// <summary>The best action for each state while a regime lasts; under a lead time, for each position.</summary>
    public int[] NominalPolicy(int regime) => _nominalPolicies[regime];

    public int[] ProbePolicy(int regime) => WatchFrom(regime).ProbePolicy;

    public EvidenceTable Evidence(int regime) => WatchFrom(regime).Evidence;

    /// <summary>The first regime's policy table, linked to those of the others.</summary>
    /// <param name="thresholds">When to probe and when to switch.</param>
    /// <param name="beliefPolicy">For <c>optimal</c>: the actions for each cell of belief.</param>
    public PolicyTable CreatePolicyTable(Thresholds thresholds, int[]? beliefPolicy = null)
    {
        var tables = new PolicyTable[Regimes.Count];
        for (var regime = 0; regime < tables.Length; regime++)
        {
            var byBelief = regime == 0 ? beliefPolicy : null;
            tables[regime] = new PolicyTable(Scenario, Model, NominalPolicy(regime), ProbePolicy(regime), byBelief)
            {
                Index = regime,
                Name = Regimes[regime].Name,
                Probe = thresholds.Probe,
                Alarm = thresholds.Alarm,
                Prior = DetectorPrior,
                Evidence = Evidence(regime),
                Possible = _isPossible,
                Identity = _identity,
                All = tables,
            };
        }

        return tables[0];
    }

    /// <summary>The same from the <see cref="Plan.Solution"/> of a plan that <see cref="CreatePlan"/> made.</summary>
    public PolicyTable CreatePolicyTable(PlanSolution known)
    {
        var thresholds = known.FiguresOfLength(2);
        var isOptimal = Scenario.Controller.Type == ControllerType.Optimal;
        var beliefPolicy = isOptimal ? known.Policy(Regimes.Count + _watches.Length, Model, rows: null) : null;
        return CreatePolicyTable(new Thresholds(Probe: thresholds[0], Alarm: thresholds[1]), beliefPolicy);
    }

    /// <summary>The plan whose controllers start from a policy table of this model.</summary>
    public Plan CreatePlan(PolicyTable table, Scenario scenario, IReadOnlyList<string> notes) =>
        new(scenario, ControllerFactory(table), new Thresholds(table.Probe, table.Alarm), notes)
        {
            Identity = _identity,
            Table = table,
            Solution = new PlanSolution(
                [.. _nominalPolicies, .. _watches.Select(watch => watch.ProbePolicy), table.ActionsByBelief],
                [table.Probe, table.Alarm]
            ),
        };

    /// <summary>Makes controllers with the leanest detector that computes the scenario's statistic.</summary>
    public Func<Controller> ControllerFactory(PolicyTable table)
    {
        var settings = Scenario.Controller;
        var alternatives = Regimes.Count - 1;
        if (alternatives > 0 && settings.CustomDetector is { } createDetector)
        {
            return () => new SwitchingController<CustomDetector>(table, new(createDetector(alternatives)));
        }

        if (alternatives == 1 && !IsLogarithmic)
        {
            return () => new SwitchingController<ShiryaevDetector>(table, new(DetectorPrior));
        }

        // A mixture of nothing stays at 0, which suits a scenario with one regime whatever its detector.
        if (alternatives == 0 || !IsLogarithmic)
        {
            return () => new SwitchingController<MixtureDetector>(table, new(alternatives, DetectorPrior));
        }

        if (settings.Window is { } window)
        {
            return () => new SwitchingController<WindowedDetector>(table, new(alternatives, window));
        }

        if (alternatives == 1)
        {
            return () => new SwitchingController<CusumDetector>(table, new());
        }

        return () => new SwitchingController<GlrDetector>(table, new(alternatives));
    }

    // Without repeat, the other regimes' tables are given the first one's watch, and never use it.
    private ChangeWatch WatchFrom(int regime) => _watches[Scenario.WatchesAgain ? regime : 0];

    private int[] SolveRegime(int regime)
    {
        if (HasLeadTime)
        {
            return LeadTimePolicy.Optimise(Scenario.Inventory!, Regimes[regime].Demand!);
        }

        var solution = StationaryProblem.OfCosts(Model, regime, Scenario.Discount).PolicyIteration();
        if (!solution.Converged)
        {
            throw new ScenarioException(
                Invariant(
                    $"regimes[{regime}] did not converge in {solution.Iterations} iterations "
                        + $"(error bound {solution.ErrorBound:G3}). Lower the discount."
                )
            );
        }

        return [.. solution.Policy];
    }

    private ChangeWatch PrepareWatch(int inForce, int[]? knownProbePolicy)
    {
        var isWatched = Scenario.IsChangeFrom(Regimes, inForce);
        var evidence = new EvidenceTable(Model, inForce, isWatched, Scenario.Controller.OutlierProbability);
        return new ChangeWatch(evidence, knownProbePolicy ?? ChooseProbePolicy(inForce, isWatched));
    }

    private int[] ChooseProbePolicy(int inForce, Func<int, bool> isWatched)
    {
        var watched = Enumerable.Range(0, Regimes.Count).Where(isWatched).ToArray();
        if (watched.Length == 0)
        {
            return NominalPolicy(inForce);
        }

        var withoutLeadTime = Information.ProbePolicy(Model, inForce, isWatched);
        if (!HasLeadTime)
        {
            return withoutLeadTime;
        }

        // The order from an empty shelf is the most informative level of stock. Enough must be on order for that level
        // to be there still after the busiest regime's sales over the lead time.
        var informativeLevel = withoutLeadTime[0];
        var inventory = Scenario.Inventory!;
        var busiestMean = watched.Append(inForce).Max(regime => Regimes[regime].Demand!.Mean);
        var target = informativeLevel + (inventory.LeadTime * busiestMean);
        return LeadTimePolicy.Probe(inventory, NominalPolicy(inForce), target);
    }

    /// <summary>What it takes to watch for a change from one regime.</summary>
    private sealed record ChangeWatch(EvidenceTable Evidence, int[] ProbePolicy);
}
