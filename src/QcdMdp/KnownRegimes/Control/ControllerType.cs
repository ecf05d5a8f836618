namespace QcdMdp.Control;

/// <summary>How actions are chosen.</summary>
public enum ControllerType
{
    /// <summary>The paper's Π<sub>TT</sub>: nominal, probing above one threshold, switched above a second.</summary>
    TwoThreshold,

    /// <summary>The paper's Π<sub>loc</sub>: nominal until the alarm.</summary>
    SingleThreshold,

    /// <summary>The paper's Π<sub>KL</sub>: probing until the alarm.</summary>
    AlwaysProbe,

    /// <summary>
    /// The best action for each belief: the solution of the paper's Lemma 1. For two regimes and a prior, or for up to
    /// eight that recur.
    /// </summary>
    Optimal,

    /// <summary>
    /// For unknown, repeated changes. For inventory it learns demand from sales, and needs no regimes. For a general
    /// MDP it is told the first regime, and learns the others.
    /// </summary>
    Adaptive,
}
