namespace QcdMdp.Keys;

/// <summary>
/// A long jump in a key's steps, which may be a real gap or a mistyped number. The observations after it vote: each
/// transition that carries on from it counts for it, and each observation that carries on from before it, against.
/// </summary>
/// <param name="stepBefore">The last transition before the jump, or 0.</param>
/// <param name="stateBefore">The key's saved state before the jump. Empty if it began with the jump.</param>
internal sealed class StepJump(long stepBefore, byte[] stateBefore)
{
    /// <summary>
    /// The most steps that a key moves on with no way back. A typo that small loses at most that many decisions, while
    /// messages that overtake each other by that little stay what they are: late.
    /// </summary>
    public const int LongestPlainSkip = 30;

    /// <summary>The lead in votes that settles a jump. A typo is seldom made, let alone eight times running.</summary>
    public const int VotesToSettle = 8;

    public long StepBefore => stepBefore;

    public byte[] StateBefore => stateBefore;

    /// <summary>Votes for the jump, less those against. 0 while only requests have made it.</summary>
    public int Votes { get; set; }

    /// <summary>True for a step that the key has never had, and that speaks against the jump.</summary>
    public bool IsDisputedBy(in Observation observation, long lastStep)
    {
        var firstUnseen = observation.Action.HasValue ? stepBefore + 1 : stepBefore;
        if (observation.Step < firstUnseen || observation.Step >= lastStep)
        {
            return false;
        }

        var isNearerToBefore = observation.Step - stepBefore < lastStep - observation.Step;
        return isNearerToBefore || Votes == 0;
    }
}
