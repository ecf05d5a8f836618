using QcdMdp.Inventory;

namespace QcdMdp.Models;

/// <summary>One way that the plant can behave: the paper's M<sub>θ</sub>.</summary>
public sealed class Regime
{
    /// <summary>A regime of an inventory scenario.</summary>
    public Regime(string name, Demand demand)
    {
        Name = name;
        Demand = demand ?? throw new ArgumentNullException(nameof(demand));
    }

    /// <summary>A regime of a general MDP.</summary>
    public Regime(string name, FiniteMdp mdp)
    {
        Name = name;
        Mdp = mdp ?? throw new ArgumentNullException(nameof(mdp));
    }

    /// <summary>What decisions call the regime.</summary>
    public string Name { get; }

    /// <summary>The demand, in an inventory scenario.</summary>
    public Demand? Demand { get; }

    /// <summary>The transitions and costs, in a general MDP.</summary>
    public FiniteMdp? Mdp { get; }
}
