namespace QcdMdp.Streaming.Events;

/// <summary>
/// The clocks whose times have been disproved. One is known by its source. Events with no source are put down to one
/// clock if they have the same key, or are about as far ahead. Times are UTC ticks.
/// </summary>
internal sealed class WrongClocks(TimeScale scale)
{
    /// <summary>One time that is ahead may be a typo, and two an accident.</summary>
    public const int TimesToProve = 3;

    /// <summary>Far more than a shop has. Beyond it, the one that was disproved longest ago is forgotten.</summary>
    private const int Most = 64;

    // The one that was last disproved comes last.
    private readonly List<Suspect> _suspects = [];

    public bool HasAny => _suspects.Count > 0;

    public IEnumerable<WrongClock> Proven => _suspects.Where(suspect => suspect.IsProven).Select(Describe);

    /// <summary>The least lead of a wrong clock that has no source. Centuries, if there is none.</summary>
    public long LeastLeadOnKeys =>
        _suspects
            .Where(suspect => suspect is { IsProven: true, Witness.IsSource: false })
            .Select(suspect => suspect.Lead)
            .Append(StockEvent.FirstTicks)
            .Min();

    /// <summary>True if this witness has been proved wrong, and has not gone on unopposed for long since.</summary>
    public bool Has(Witness witness, long claim)
    {
        foreach (var suspect in _suspects)
        {
            if (suspect.Witness == witness)
            {
                return suspect.IsProven && claim <= suspect.Claim + scale.LongestGap;
            }
        }

        return false;
    }

    /// <summary>The lead of the clock that a time is put down to. Null unless that has been proved wrong.</summary>
    public long? LeadOf(Witness witness, long claim, long arrival) =>
        HasAny
        && Find(witness, claim - arrival) is { IsProven: true } suspect
        && claim <= suspect.Claim + scale.LongestGap
            ? suspect.Lead
            : null;

    /// <summary>Notes that a witness claimed one time when it was really another.</summary>
    /// <returns>The clock, if this has proved it wrong.</returns>
    public WrongClock? Disprove(Witness witness, long claim, long actual)
    {
        var earlier = Find(witness, claim - actual);
        if (earlier?.Claim == claim)
        {
            return null;
        }

        // The next event may come long after the claim, which understates the lead.
        var lead = claim - actual;
        lead = earlier is not null && IsAlike(earlier.Lead, lead) ? Math.Max(earlier.Lead, lead) : lead;

        // Strikes stop one past the proof, so that it is reported once.
        var strikes = Math.Min(earlier?.Strikes ?? 0, TimesToProve) + 1;
        var suspect = new Suspect(strikes > TimesToProve ? earlier!.Witness : witness, claim, lead, strikes);
        if (earlier is not null || _suspects.Count == Most)
        {
            _suspects.Remove(earlier ?? _suspects[0]);
        }

        _suspects.Add(suspect);
        return strikes == TimesToProve ? Describe(suspect) : null;
    }

    /// <summary>
    /// Lets a suspect off if it is now level with the others, and so was only the first to a new period.
    /// </summary>
    public void Acquit(Witness witness, long claim, Ballot ballot)
    {
        foreach (var suspect in _suspects)
        {
            if (suspect.Witness == witness && !suspect.IsProven && claim - ballot.Majority() < suspect.Lead / 2)
            {
                _suspects.Remove(suspect);
                return;
            }
        }
    }

    /// <summary>Forgets those that have not been disproved since some time.</summary>
    public void ForgetBefore(long time) => _suspects.RemoveAll(suspect => suspect.Claim - suspect.Lead < time);

    public void Clear() => _suspects.Clear();

    public void Save(BinaryWriter writer)
    {
        writer.Write(_suspects.Count);
        foreach (var suspect in _suspects)
        {
            suspect.Witness.Save(writer);
            writer.Write(suspect.Claim);
            writer.Write(suspect.Lead);
            writer.Write((byte)suspect.Strikes);
        }
    }

    public void Load(BinaryReader reader)
    {
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            _suspects.Add(new Suspect(Witness.Load(reader), reader.ReadInt64(), reader.ReadInt64(), reader.ReadByte()));
        }
    }

    private static WrongClock Describe(Suspect suspect) =>
        new(suspect.Witness.Name, suspect.Witness.IsSource, TimeSpan.FromTicks(suspect.Lead));

    // In a backlog a lead is measured against the next event, which may be as late as the next period.
    private bool IsAlike(long lead, long other) => Math.Abs(lead - other) <= Math.Max(scale.Period, scale.UsualDelay);

    private Suspect? Find(Witness witness, long lead) =>
        witness.IsSource
            ? _suspects.Find(suspect => suspect.Witness == witness)
            : _suspects.Find(suspect => !suspect.Witness.IsSource && IsAlike(suspect.Lead, lead))
                ?? _suspects.Find(suspect => suspect.Witness == witness && !suspect.IsProven);

    /// <param name="Witness">The one on which it was found.</param>
    /// <param name="Claim">The last of its times that was disproved.</param>
    /// <param name="Lead">How far ahead that was.</param>
    /// <param name="Strikes">How many of its times have been disproved.</param>
    private sealed record Suspect(Witness Witness, long Claim, long Lead, int Strikes)
    {
        public bool IsProven => Strikes >= TimesToProve;
    }
}
