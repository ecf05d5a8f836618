using System.Runtime.InteropServices;

namespace QcdMdp.Streaming.Events;

/// <summary>
/// What the witnesses that were last heard say of the time, in UTC ticks. Each has one vote, however much it sends.
/// </summary>
internal sealed class Ballot(TimeScale scale, WrongClocks wrongClocks)
{
    /// <summary>
    /// Enough for a clear majority, and few enough to save with every batch. Half go when it is passed.
    /// </summary>
    private const int MostVoters = 128;

    /// <summary>
    /// One that has not been heard in this many events has no vote, so that the others are not held up.
    /// </summary>
    private const int TurnsToAbstain = HeldEvents.Most / 2;

    /// <summary>Of many voters, this many stand for all when a claim is judged.</summary>
    private const int Quorum = 9;

    private readonly Dictionary<Witness, Testimony> _voters = [];
    private readonly List<long> _times = [];
    private long _turn;

    /// <summary>No voter's last time that is not disproved is later than this.</summary>
    public long Highest { get; private set; }

    public void Hear(Witness witness, long time)
    {
        _turn++;
        ref var testimony = ref CollectionsMarshal.GetValueRefOrAddDefault(_voters, witness, out var isKnown);
        var hasGoneBack = scale.MakesLate(testimony.Latest, time);
        var isInNewPeriod = !isKnown || hasGoneBack || scale.MakesLate(time, testimony.Latest);
        testimony.IsMixed |= hasGoneBack;
        testimony.FirstTurnInPeriod = isInNewPeriod ? _turn : testimony.FirstTurnInPeriod;
        testimony.Add(time, _turn);
        Highest = Math.Max(Highest, time);
        if (_voters.Count > MostVoters)
        {
            Forget(other => other.Turn <= _turn - (MostVoters / 2));
        }
    }

    /// <summary>True if the witness has one clock, as far as its times show.</summary>
    public bool IsConsistent(Witness witness) => !_voters.GetValueOrDefault(witness).IsMixed;

    /// <summary>Notes an event against every earlier claim that would have made it late.</summary>
    /// <returns>The claims that it disproves. An event that is itself behind the majority disproves none.</returns>
    public List<(Witness Witness, long Claim)>? Oppose(Witness speaker, long time)
    {
        if (!scale.MakesLate(Highest, time) || time < Majority())
        {
            return null;
        }

        List<(Witness Witness, long Claim)> disproved = [];
        Highest = 0;
        foreach (var witness in _voters.Keys)
        {
            ref var testimony = ref CollectionsMarshal.GetValueRefOrNullRef(_voters, witness);
            if (!testimony.IsDisproved && scale.MakesLate(testimony.Latest, time))
            {
                testimony.IsOpposed = true;
                testimony.IsDisproved = witness == speaker || IsOutvoted(testimony, speaker);
                if (testimony.IsDisproved)
                {
                    disproved.Add((witness, testimony.Latest));
                }
            }

            Highest = testimony.IsDisproved ? Highest : Math.Max(Highest, testimony.Latest);
        }

        // A dictionary's order does not survive saving, and notices must come the same after a restart.
        return [.. disproved.OrderBy(claim => _voters[claim.Witness].Turn)];
    }

    /// <summary>The latest time that more than half of the voters have reached. 0 if there are none.</summary>
    public long Majority() => LowerMedian(testimony => testimony.Vouched);

    /// <summary>The latest time that some voter has reached, and that there is no reason to doubt.</summary>
    /// <param name="now">What is believed already.</param>
    /// <param name="front">The time from which a claim must not be far.</param>
    public long Unopposed(long now, long front)
    {
        var usual = LowerMedian(testimony => testimony.Latest);
        var reached = usual <= front + scale.LongestGap ? Math.Max(now, usual) : now;

        // A key's next event may be from a wrong clock that has been seen on other keys.
        var mostForKey = Math.Min(front + scale.LongestGap, reached + (wrongClocks.LeastLeadOnKeys / 2));
        foreach (var (witness, testimony) in _voters)
        {
            var most = witness switch
            {
                { IsBareTick: true } => front + scale.LongestTick,
                { IsSource: true } => front + scale.LongestGap,
                _ => mostForKey,
            };
            if (HasVote(witness, testimony) && !testimony.IsOpposed && testimony.Latest <= most)
            {
                reached = Math.Max(reached, testimony.Latest);
            }
        }

        return reached;
    }

    /// <summary>When a period has closed: those that were last heard well before it have nothing more to say.</summary>
    public void ForgetBefore(long time) => Forget(testimony => testimony.Latest < time);

    public void Clear()
    {
        _voters.Clear();
        Highest = 0;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(_turn);
        writer.Write(Highest);
        writer.Write(_voters.Count);
        foreach (var (witness, testimony) in _voters)
        {
            witness.Save(writer);
            testimony.Save(writer);
        }
    }

    public void Load(BinaryReader reader)
    {
        _turn = reader.ReadInt64();
        Highest = reader.ReadInt64();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            _voters[Witness.Load(reader)] = Testimony.Load(reader);
        }
    }

    // Only those who have spoken since a claim can disprove it. The others may just not have opened yet.
    private bool IsOutvoted(Testimony claim, Witness speaker)
    {
        var (voters, heard, against) = (1, 1, 1);
        foreach (var (witness, other) in _voters)
        {
            if (witness != speaker && HasVote(witness, other))
            {
                var isHeard = other.Turn > claim.FirstTurnInPeriod && other.Turn != claim.Turn;
                voters++;
                heard += isHeard ? 1 : 0;
                against += isHeard && scale.MakesLate(claim.Latest, other.Latest) ? 1 : 0;
            }
        }

        return 2 * against >= voters || (heard >= Quorum && 2 * against > heard);
    }

    // A mixed witness keeps its vote, since what it vouches for is from the slowest of its clocks.
    private bool HasVote(Witness witness, Testimony testimony) =>
        _turn - testimony.Turn < TurnsToAbstain && (testimony.IsMixed || !wrongClocks.Has(witness, testimony.Latest));

    private long LowerMedian(Func<Testimony, long> timeOf)
    {
        _times.Clear();
        foreach (var (witness, testimony) in _voters)
        {
            if (HasVote(witness, testimony))
            {
                _times.Add(timeOf(testimony));
            }
        }

        _times.Sort();
        return _times.Count == 0 ? 0 : _times[(_times.Count - 1) / 2];
    }

    private void Forget(Predicate<Testimony> isPast)
    {
        foreach (var (witness, testimony) in _voters)
        {
            if (isPast(testimony))
            {
                _voters.Remove(witness);
            }
        }
    }
}
