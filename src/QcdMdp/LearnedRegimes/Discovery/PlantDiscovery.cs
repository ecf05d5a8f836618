using QcdMdp.Control;
using QcdMdp.Learning;
using QcdMdp.Models;
using static QcdMdp.Discovery.FoundRegimes;

namespace QcdMdp.Discovery;

/// <summary>From a log of transitions with rewards to the scenario of a general MDP.</summary>
internal sealed class PlantDiscovery
{
    private readonly TransitionLog _log;
    private readonly LoggedCosts _costs;
    private readonly Coverage _coverage;
    private readonly TableModels _tables;

    /// <exception cref="ScenarioException">The log cannot be fitted.</exception>
    public PlantDiscovery(IEnumerable<Observation> observations, Scenario basis, int? regimeCount, WorkContext context)
    {
        _log = new TransitionLog(observations, named: basis.Regimes is [var first, ..] ? first.Mdp : null);
        _costs = new LoggedCosts(_log);
        _coverage = new Coverage(_log, _costs);
        IRegimeModels[] kinds =
        [
            .. Enum.GetValues<TableShape>().Select(shape => new TableModels(_log, _costs, shape, regimes: 1)),
        ];
        var found = new RegimeSearch(kinds, _log.StartsRun, context).Run(regimeCount);
        _tables = (TableModels)found.Fit.Models;

        var regimes = new FoundRegimes(found);
        string[] names = [.. regimes.Order.Select((_, place) => Invariant($"regime-{place + 1}"))];
        Regime[] tables = [.. regimes.Order.Select((regime, place) => new Regime(names[place], TableOf(regime)))];
        Scenario = new Scenario
        {
            Discount = basis.Discount,
            Regimes = tables,
            RegimeTransitions = regimes.Chain,
            RewardNoise = _tables.Costs is { } byRegime ? Rounded(byRegime.Noise) : null,
            Evidence = new LogEvidence
            {
                Visits = [.. Enumerable.Range(0, _log.Rows).Select(_coverage.Visits).Chunk(_log.Actions.Count)],
                CostSpread = Rounded(_costs.Spread),
                RuleKnewMore = LoggedRule.KnewMore(_log),
                MayHaveMore = basis.Regimes is not [{ Mdp: not null }, ..],
            },
            Controller = new() { Type = BestController(tables[0].Mdp!) },
        };
        Notes = [.. regimes.Sentences(names, "steps"), .. _coverage.Sentences(names.Length), .. OtherSentences()];
    }

    public Scenario Scenario { get; }

    public IReadOnlyList<string> Notes { get; }

    private ControllerType BestController(FiniteMdp first)
    {
        if (_tables.Regimes > 1)
        {
            var isSolvable =
                _log.Cells.EntryCount * (_tables.Costs is null ? 1L : RewardBands.Count)
                <= DiscoveryTuning.MostOptimalOutcomes / _tables.Regimes;
            return isSolvable ? ControllerType.Optimal : ControllerType.TwoThreshold;
        }

        var canLearn = Reach.LeastEntries(first) <= LearningTuning.MostEntries;
        return canLearn ? ControllerType.Adaptive : ControllerType.TwoThreshold;
    }

    private IEnumerable<string> OtherSentences()
    {
        if (_tables is { Costs: not null, Regimes: > 1 })
        {
            yield return "The regimes differ in their costs, so a reward on an observation is evidence too.";
        }

        if (Scenario.Evidence!.RuleKnewMore)
        {
            yield return "The logged actions depend on more than the state, "
                + "so the log cannot show what others would cost. "
                + "Where an observation has a fallback, the plan will keep to it. "
                + "Put what the rule saw into the state, or give the physics as a DrivenPlant.";
        }

        if (Scenario.LearnsTables)
        {
            yield return "The controller is adaptive, so it will learn any regime that the log did not show.";
        }
    }

    private FiniteMdp TableOf(int regime)
    {
        var highestCost = Enumerable.Range(0, _log.Rows).Select(row => Cost(row, regime)).Where(double.IsFinite).Max();
        return new FiniteMdp(_log.States, _log.Actions, Outcomes, CostIfAllowed);

        IEnumerable<(int, double)> Outcomes(int state, int action)
        {
            var row = (state * _log.Actions.Count) + action;
            var (first, _) = _log.CellsOf(row);
            return _coverage.IsUnknown(state)
                ? [(state, 1)]
                : _log
                    .Cells.Entries(row)
                    .Select((cell, place) => (cell.Next, Rounded(_tables.Probability(first + place, regime))));
        }

        double? CostIfAllowed(int state, int action)
        {
            var row = (state * _log.Actions.Count) + action;
            var cost = _coverage.IsUnknown(state) ? highestCost : Cost(row, regime);
            return _coverage.IsAllowed(row) ? Rounded(cost) : null;
        }
    }

    private double Cost(int row, int regime)
    {
        if (_tables.Costs is { } byRegime)
        {
            return byRegime.Mean(row, regime);
        }

        // Where the cost is that of arriving somewhere, a regime changes it by changing where the row leads.
        var cost = _costs.RowMeans[row];
        var (first, end) = _log.CellsOf(row);
        for (var cell = first; _costs.DependOnNextState && cell < end; cell++)
        {
            var excess = _costs.CellMeans[cell] - _costs.RowMeans[row];
            cost += double.IsNaN(excess) ? 0 : _tables.Probability(cell, regime) * excess;
        }

        return cost;
    }
}
