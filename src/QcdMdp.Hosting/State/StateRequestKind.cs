namespace QcdMdp.Hosting.State;

/// <summary>What a <see cref="StateRequest"/> asks for. The names are stored.</summary>
public enum StateRequestKind
{
    /// <summary>Return a key to its start.</summary>
    Reset,

    /// <summary>Forget a key, with its open periods.</summary>
    Remove,

    /// <summary>Let held events go: those of one key or source, or all.</summary>
    DropHeld,

    /// <summary>Put the events' clock back to a time.</summary>
    PutBack,
}
