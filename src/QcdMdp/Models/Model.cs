namespace QcdMdp.Models;

/// <summary>
/// Every regime of a plant, in the form that planning needs. A state and an action lead to a <em>row</em>, which has a cost and
/// outcomes. An outcome is a next state and a <em>symbol</em>: all that the transition says about the regime.
/// </summary>
internal abstract class Model
{
    private const double TieTolerance = 1e-12;

    protected Model(int regimes, int plantStates, int phases, int rows, int symbols)
    {
        PlantStates = plantStates;
        Phases = phases;
        Rows = rows;
        NoEvidence = symbols;
        LogProbability = Table(symbols + 1);
        Probability = Table(symbols + 1);
        RowCost = Table(rows);

        double[][] Table(int width) => [.. Enumerable.Range(0, regimes).Select(_ => new double[width])];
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

    public abstract int ActionCount(int state);

    /// <summary>The row that an action below <see cref="ActionCount"/> leads to, or −1 if it is forbidden.</summary>
    public abstract int Row(int state, int action);

    public virtual double ActionCost(int action) => 0;

    public abstract IEnumerable<(int Next, int Symbol)> Outcomes(int row);

    /// <summary>Why an observation is outside the model, or null.</summary>
    public abstract string? Refusal(in Observation observation);

    /// <summary>The symbol of a transition, or −1 if the plant cannot make it.</summary>
    public abstract int Symbol(in Observation observation, int phase);

    /// <summary>For each row, the expected value of the next state.</summary>
    public abstract void Expect(int regime, ReadOnlySpan<double> values, Span<double> rows);

    /// <summary>For each row, the sum over its outcomes of a figure given by symbol.</summary>
    public abstract void SumOutcomes(ReadOnlySpan<double> symbols, Span<double> rows);

    /// <summary>For each state, the cheapest action given the cost of each row. Ties go to the lowest.</summary>
    public abstract void Choose(ReadOnlySpan<double> rows, bool chargeActions, Span<double> values, Span<int> policy);

    /// <summary>For each state, the mean cost of its allowed actions given the cost of each row.</summary>
    public abstract void AverageActions(ReadOnlySpan<double> rows, bool chargeActions, Span<double> values);

    /// <summary>A comparison in which rounding error cannot break a tie.</summary>
    protected static bool NoWorse(double cost, double best) =>
        cost <= best || cost - best <= TieTolerance * Math.Max(1, Math.Abs(cost));

    protected void SetProbability(int regime, int symbol, double log)
    {
        LogProbability[regime][symbol] = log;
        Probability[regime][symbol] = Math.Exp(log);
    }
}
