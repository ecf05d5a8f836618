namespace QcdMdp.Models;

/// <summary>
/// Every regime of a plant, in the form that planning needs. A state and an action lead to a <em>row</em>, which has a
/// cost and outcomes. An outcome is a next state and a <em>symbol</em>: all that the transition says about the regime.
/// </summary>
internal abstract class Model
{
    /// <summary>What <see cref="Row"/> gives for an action that is not allowed.</summary>
    protected const int ForbiddenRow = -1;

    /// <summary>What <see cref="Symbol"/> gives for a transition that the plant cannot make.</summary>
    protected const int ImpossibleSymbol = -1;

    /// <summary>Costs within this share of each other are tied. It is a few thousand roundings of a double.</summary>
    private const double TieTolerance = 1e-12;

    protected Model(int regimes, int plantStates, int phases, int rows, int symbols)
    {
        PlantStates = plantStates;
        Phases = phases;
        Rows = rows;
        NoEvidence = symbols;
        LogProbability = TableByRegime(Symbols);
        Probability = TableByRegime(Symbols);
        RowCost = TableByRegime(rows);

        double[][] TableByRegime(int width) => [.. Enumerable.Range(0, regimes).Select(_ => new double[width])];
    }

    public int Regimes => RowCost.Length;

    /// <summary>The states that observations name.</summary>
    public int PlantStates { get; }

    /// <summary>The length of the seasonal cycle, or 1.</summary>
    public int Phases { get; }

    /// <summary>The states that planning works on: phase × <see cref="PlantStates"/> + the plant's state.</summary>
    public int States => PlantStates * Phases;

    public int Rows { get; }

    /// <summary>The last symbol, which no row has: it is equally likely in every regime.</summary>
    public int NoEvidence { get; }

    public int Symbols => NoEvidence + 1;

    /// <summary>By regime and symbol.</summary>
    public double[][] LogProbability { get; }

    /// <summary>By regime and symbol.</summary>
    public double[][] Probability { get; }

    /// <summary>By regime and row: a step's expected cost, apart from <see cref="ActionCost"/>.</summary>
    public double[][] RowCost { get; }

    /// <summary>A state's actions are numbered from 0 to below this. Some of them may be forbidden.</summary>
    public abstract int ActionCount(int state);

    /// <summary>The row that an action below <see cref="ActionCount"/> leads to, or −1 if it is forbidden.</summary>
    public abstract int Row(int state, int action);

    public bool IsAllowed(int state, int action) => action < ActionCount(state) && Row(state, action) != ForbiddenRow;

    /// <summary>The part of a step's cost that its row does not determine: for inventory, that of the order.</summary>
    public virtual double ActionCost(int action) => 0;

    public abstract IEnumerable<(int Next, int Symbol)> Outcomes(int row);

    /// <summary>Whether any regime allows a symbol.</summary>
    public bool IsPossible(int symbol)
    {
        foreach (var ofRegime in LogProbability)
        {
            if (!double.IsNegativeInfinity(ofRegime[symbol]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Why an observation is outside the model, or null.</summary>
    public abstract string? Refusal(in Observation observation);

    /// <summary>The symbol of a transition, or −1 if the plant cannot make it.</summary>
    public abstract int Symbol(in Observation observation, int phase);

    /// <summary>
    /// The symbol of a transition with nothing else known about it, where that takes no more than a look-up. −1 if it
    /// needs the full checks.
    /// </summary>
    public abstract int PlainSymbol(int state, int action, int nextState);

    /// <summary>Why a transition that has no possible symbol cannot have happened.</summary>
    public virtual Impossibility WhyImpossible(in Observation transition) => Impossibility.NoRegimeAllowsIt;

    /// <summary>The number that saved state knows a symbol by.</summary>
    public virtual int ToSaved(int symbol) => symbol;

    /// <inheritdoc cref="ToSaved"/>
    public virtual int FromSaved(int saved) => saved;

    /// <summary>The state for planning, when the plant is in some state at the end of a phase.</summary>
    public int StateAfter(int phase, int plantState) =>
        phase + 1 == Phases ? plantState : ((phase + 1) * PlantStates) + plantState;

    /// <summary>The log-probability of a symbol, where a share of the reported states are arbitrary.</summary>
    public double LogLikelihood(int regime, int symbol, double outlierProbability)
    {
        if (outlierProbability == 0 || symbol == NoEvidence)
        {
            return LogProbability[regime][symbol];
        }

        // An outlier names any state with equal chance.
        var asGenuine = (1 - outlierProbability) * Probability[regime][symbol];
        var asOutlier = outlierProbability / PlantStates;
        return Math.Log(asGenuine + asOutlier);
    }

    /// <summary>For each row, the expected value of the next state.</summary>
    public abstract void ExpectNextValue(int regime, ReadOnlySpan<double> values, Span<double> byRow);

    /// <summary>For each row, the sum over its outcomes of a figure given by symbol.</summary>
    public abstract void SumOverOutcomes(ReadOnlySpan<double> bySymbol, Span<double> byRow);

    /// <summary>For each state, the cheapest action. Ties go to the lowest.</summary>
    /// <param name="rowCosts">The cost of reaching each row.</param>
    /// <param name="chargeActions">Whether <see cref="ActionCost"/> is added to it.</param>
    /// <param name="values">Receives each state's least cost.</param>
    /// <param name="policy">Receives the action that gives it.</param>
    public abstract void ChooseActions(
        ReadOnlySpan<double> rowCosts,
        bool chargeActions,
        Span<double> values,
        Span<int> policy
    );

    /// <summary>For each state, the mean cost of its allowed actions given the cost of each row.</summary>
    public abstract void AverageActions(ReadOnlySpan<double> rowCosts, bool chargeActions, Span<double> values);

    /// <summary>A comparison in which rounding error cannot break a tie.</summary>
    protected static bool IsNoWorse(double cost, double best) =>
        cost <= best || cost - best <= TieTolerance * Math.Max(1, Math.Abs(cost));

    protected void SetLogProbability(int regime, int symbol, double logProbability)
    {
        LogProbability[regime][symbol] = logProbability;
        Probability[regime][symbol] = Math.Exp(logProbability);
    }
}
