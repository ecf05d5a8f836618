using QcdMdp.Streaming;

namespace QcdMdp.Shared;

/// <summary>The checks that a snapshot or a store makes before it reads any key.</summary>
/// <param name="place">What holds the state, as the subject of a sentence.</param>
/// <param name="wayOut">How to do without it, as the end of a sentence.</param>
internal sealed class StoredState(string place, string wayOut)
{
    /// <summary>What may differ between a scenario and the one that state was saved under.</summary>
    public const string OfScenario = "Only costs, packs, lead times and thresholds may change.";

    /// <summary>The same for a driven plant.</summary>
    public const string OfDrivenPlant = "A driven plant's horizon and cycles must stay as they were.";

    /// <summary>Identities are a line or two long. One that is damaged may be anything.</summary>
    private const int LongestIdentityShown = 600;

    public void EnsureReadable(long version, int newestReadable)
    {
        if (version > newestReadable)
        {
            throw new StateException(
                Invariant(
                    $"{place} has format version {version}, and this release reads up to {newestReadable}. "
                        + $"Upgrade, or {wayOut}."
                )
            );
        }
    }

    public void EnsureFits(string savedIdentity, string wantedIdentity, string mayChange = OfScenario)
    {
        if (savedIdentity != wantedIdentity)
        {
            var shown = MessageText.OneLine(savedIdentity, LongestIdentityShown);
            throw new StateException(
                $"{place} belongs to another scenario. It was saved for [{shown}], and this one is [{wantedIdentity}]. "
                    + $"{mayChange} Go back to the earlier scenario, or {wayOut}."
            );
        }
    }

    public StateException Damaged(string how, Exception? cause = null) =>
        new($"{place} is damaged: {how}. Restore a backup, or {wayOut}.", cause);
}
