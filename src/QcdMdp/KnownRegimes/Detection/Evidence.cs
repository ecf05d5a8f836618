namespace QcdMdp.Detection;

/// <summary>What one transition says: how much likelier it is in each regime than in the one in force.</summary>
public readonly struct Evidence
{
    internal Evidence(EvidenceTable table, int symbol, long step)
    {
        Table = table;
        Symbol = symbol;
        Step = step;
    }

    /// <summary>The transition's step.</summary>
    public long Step { get; }

    /// <summary>
    /// ln(T<sub>θ</sub> / T<sub>θ₀</sub>) for each regime but the one in force, in the scenario's order. It is −∞ for a
    /// regime that is ruled out, and 1e300 where only the one in force is.
    /// </summary>
    public ReadOnlySpan<double> LogRatios => Table.LogRatios(Symbol);

    internal EvidenceTable Table { get; }

    internal int Symbol { get; }
}
