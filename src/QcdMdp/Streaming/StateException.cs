namespace QcdMdp.Streaming;

/// <summary>Saved state cannot be used: it is damaged, in use, of a newer format or of another scenario. It has been left as it was.</summary>
public sealed class StateException : Exception
{
    internal StateException(string message, Exception? cause = null)
        : base(message, cause) { }

    internal static void ThrowIfForeign(
        string place,
        long version,
        int readable,
        string identity,
        Plan plan,
        string fresh
    )
    {
        if (version > readable)
        {
            throw new StateException(
                Invariant(
                    $"{place} has format version {version}, and this release reads up to {readable}. Upgrade, or {fresh}."
                )
            );
        }
        if (plan.StateIdentity is var wanted && identity != wanted)
        {
            throw new StateException(
                $"{place} belongs to another scenario. It was saved for [{MessageText.OneLine(identity, 600)}], and this one is [{wanted}]. "
                    + $"Only costs, packs, lead times and thresholds may change. Go back to the earlier scenario, or {fresh}."
            );
        }
    }
}
