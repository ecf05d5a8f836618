namespace QcdMdp.Discovery;

/// <summary>
/// What the regimes' tables have in common. A queue's regimes differ too faintly for free tables to be fitted, but a
/// shape with few parameters can find them.
/// </summary>
internal enum TableShape
{
    /// <summary>
    /// As <see cref="AlikeStates"/>, and each regime is a level between two tables, such as those of no load and full
    /// load. The next regime does not depend on the last.
    /// </summary>
    Levels,

    /// <summary>In each regime, an action moves the plant alike from all states that allow the same moves.</summary>
    AlikeStates,

    /// <summary>One table for all, in which each regime makes moves of each distance likelier or rarer.</summary>
    Tilted,

    /// <summary>Each regime has a table of its own.</summary>
    Free,
}
