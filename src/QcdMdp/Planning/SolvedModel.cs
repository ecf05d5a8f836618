using QcdMdp.Control;
using QcdMdp.Detection;
using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>The part of a plan that does not depend on thresholds: each regime's policy, probing policy and likelihood ratios.</summary>
internal sealed class SolvedModel
{
    private readonly int[][] _policies;
    private readonly (EvidenceTable Table, int[] Probe)[] _watches;

    public SolvedModel(Scenario scenario, WorkContext context)
    {
        Scenario = scenario;
        Identity = new StateIdentity(scenario);
        Regimes = scenario.AllRegimes();
        context.Report($"Solving {Regimes.Count} regimes");
        Model = ModelBuilder.Build(scenario, Regimes);
        Possible = [.. Enumerable.Range(0, Model.Symbols).Select(symbol => EvidenceTable.Possible(Model, symbol))];
        Prior =
            scenario.DetectorInUse == DetectorType.Shiryaev && scenario.Controller.CustomDetector is null
                ? scenario.ChangeProbability!.Value
                : 0;
        _policies = context.Map([.. Enumerable.Range(0, Regimes.Count)], Solve);
        _watches = context.Map([.. Enumerable.Range(0, scenario.Controller.Repeat ? Regimes.Count : 1)], Watch);
    }

    public Scenario Scenario { get; }

    public StateIdentity Identity { get; }

    public IReadOnlyList<Regime> Regimes { get; }

    public Model Model { get; }

    /// <summary>By symbol: whether any regime allows it.</summary>
    public bool[] Possible { get; }

    /// <summary>The ρ in the detector's recursion, or 0 where it has none.</summary>
    public double Prior { get; }

    /// <summary>True for CUSUM and GLR, false for statistics that are sums of ratios.</summary>
    public bool Logarithmic => Scenario.DetectorInUse is DetectorType.Cusum or DetectorType.Glr;

    public bool HasLeadTime => Scenario.Inventory?.LeadTime > 0;

    /// <summary>The action for each state; under a lead time, for each position.</summary>
    public int[] Policy(int regime) => _policies[regime];

    // Without repeat only the first regime is ever watched from, and the others' entries go unread.
    public int[] ProbePolicy(int regime) => _watches[regime % _watches.Length].Probe;

    public EvidenceTable Evidence(int regime) => _watches[regime % _watches.Length].Table;

    /// <summary>The first regime's policy table, linked to those of the others.</summary>
    public PolicyTable PolicyTable(Thresholds thresholds, int[]? beliefPolicy = null)
    {
        var all = new PolicyTable[Regimes.Count];
        for (var regime = 0; regime < all.Length; regime++)
        {
            var byBelief = regime == 0 ? beliefPolicy : null;
            all[regime] = new PolicyTable(Scenario, Model, Policy(regime), ProbePolicy(regime), byBelief)
            {
                Index = regime,
                Name = Regimes[regime].Name,
                Probe = thresholds.Probe,
                Alarm = thresholds.Alarm,
                Prior = Prior,
                Evidence = Evidence(regime),
                Possible = Possible,
                Identity = Identity,
                All = all,
            };
        }
        return all[0];
    }

    /// <summary>The plan whose controllers start from a policy table of this model.</summary>
    public Plan Plan(PolicyTable table, Scenario scenario, IReadOnlyList<string> notes) =>
        new(scenario, Controllers(table), new Thresholds(table.Probe, table.Alarm), notes)
        {
            Identity = Identity,
            Table = table,
        };

    public Func<Controller> Controllers(PolicyTable table)
    {
        var others = Regimes.Count - 1;
        var settings = Scenario.Controller;
        return (settings.CustomDetector, others, Logarithmic, settings.Window) switch
        {
            ({ } create, > 0, _, _) => () => new SwitchingController<CustomDetector>(table, new(create(others))),
            (_, 1, false, _) => () => new SwitchingController<ShiryaevDetector>(table, new(Prior)),
            (_, 0, _, _) or (_, _, false, _) => () =>
                new SwitchingController<MixtureDetector>(table, new(others, Prior)),
            (_, _, _, { } window) => () => new SwitchingController<WindowedDetector>(table, new(others, window)),
            (_, 1, _, _) => () => new SwitchingController<CusumDetector>(table, default),
            _ => () => new SwitchingController<GlrDetector>(table, new(others)),
        };
    }

    private int[] Solve(int regime)
    {
        if (HasLeadTime)
        {
            return LeadTimePolicy.Optimise(Scenario.Inventory!, Regimes[regime].Demand!);
        }
        var solution = StationaryProblem.Costs(Model, regime, Scenario.Discount).PolicyIteration();
        return solution.Converged
            ? [.. solution.Policy]
            : throw new ScenarioException(
                Invariant(
                    $"regimes[{regime}] did not converge in {solution.Iterations} iterations (error bound {solution.ErrorBound:G3}). Lower the discount."
                )
            );
    }

    private (EvidenceTable, int[]) Watch(int inForce)
    {
        var watched = Scenario.IsChangeFrom(Regimes, inForce);
        var others = Enumerable.Range(0, Regimes.Count).Where(watched).ToArray();
        var probe = others.Length == 0 ? _policies[inForce] : Information.ProbePolicy(Model, inForce, watched);
        if (HasLeadTime && others.Length > 0)
        {
            // Enough on order that the informative level is still there after the busiest regime's sales over the lead time.
            var sales =
                Scenario.Inventory!.LeadTime * others.Append(inForce).Max(regime => Regimes[regime].Demand!.Mean);
            probe = LeadTimePolicy.Probe(Scenario.Inventory, _policies[inForce], probe[0] + sales);
        }

        return (new EvidenceTable(Model, inForce, watched, Scenario.Controller.OutlierProbability), probe);
    }
}
