namespace QcdMdp;

/// <summary>Which policy a controller is following.</summary>
public enum Mode : byte
{
    /// <summary>The best policy for the regime taken to be in force.</summary>
    Nominal,

    /// <summary>A change is suspected, and the action is chosen to find out.</summary>
    Probe,

    /// <summary>A change has been declared: the best policy for the new regime.</summary>
    Switched,
}
