using QcdMdp.Models;
using static QcdMdp.Safety.SafetyTuning;

namespace QcdMdp.Safety;

/// <summary>
/// Where a fitted plan has evidence: the states that it knows, and the actions that it can prove better.
/// </summary>
internal sealed class LogCover
{
    private readonly LogEvidence _evidence;
    private readonly int _actions;

    // By state.
    private readonly int[] _nearestKnown;
    private readonly int?[] _rule;

    // By regime. Empty if the log can prove nothing.
    private readonly ProvedActions[] _proved;

    public LogCover(Scenario scenario)
    {
        _evidence = scenario.Evidence!;
        var mdp = scenario.Regimes[0].Mdp!;
        _actions = mdp.Actions.Count;
        double[][] visits =
        [
            .. _evidence.Visits.Select(
                (ofState, state) =>
                    ofState
                        .Select((count, action) => mdp.IsAllowed((state * _actions) + action) ? count : 0.0)
                        .ToArray()
            ),
        ];
        int[] known =
        [
            .. Enumerable.Range(0, visits.Length).Where(state => visits[state].Max() >= LogEvidence.ThinVisits),
        ];
        _nearestKnown = [.. visits.Select((_, state) => Nearest(known, state))];
        _rule =
        [
            .. visits.Select(ofState =>
                ofState.Max() > ShareOfRule * ofState.Sum() ? Array.IndexOf(ofState, ofState.Max()) : (int?)null
            ),
        ];
        _proved =
            _evidence.RuleKnewMore || known.Length == 0
                ? []
                : [.. scenario.Regimes.Select(regime => new ProvedActions(scenario, regime.Mdp!, known))];
    }

    public bool MayHaveMore => _evidence.MayHaveMore;

    public bool Knows(int state) => state < _nearestKnown.Length && _nearestKnown[state] == state;

    /// <summary>By number, since that is all that is known of how states lie. −1 if none is known.</summary>
    public int NearestKnown(int state) => _nearestKnown[Math.Min(state, _nearestKnown.Length - 1)];

    /// <summary>What the logged rule does in a known state, if it nearly always does the same.</summary>
    public int? RuleIn(int state) => _evidence.RuleKnewMore ? null : _rule[state];

    /// <summary>True if the log shows beyond doubt that one action in a known state is better than another.</summary>
    /// <param name="state">The state.</param>
    /// <param name="action">The one.</param>
    /// <param name="than">The other.</param>
    /// <param name="belief">
    /// The chance of each of the scenario's regimes. All 0 in one that the log did not show.
    /// </param>
    public bool Proves(int state, int action, int than, ReadOnlySpan<double> belief)
    {
        var (row, rival) = ((state * _actions) + action, (state * _actions) + than);
        var (lead, error) = (0.0, 0.0);
        for (var regime = 0; regime < _proved.Length && than < _actions; regime++)
        {
            var proved = _proved[regime];
            lead += belief[regime] * (proved.Cost(rival) - proved.Cost(row));
            error += belief[regime] * Math.Sqrt(proved.Variance(rival) + proved.Variance(row));
        }

        return lead > ErrorsToProve * error;
    }

    private static int Nearest(int[] known, int state)
    {
        var found = Array.BinarySearch(known, state);
        var above = found < 0 ? ~found : found;
        var isBelowNearer = above == known.Length || (above > 0 && state - known[above - 1] < known[above] - state);
        return known.Length == 0 ? -1 : known[isBelowNearer ? above - 1 : above];
    }
}
