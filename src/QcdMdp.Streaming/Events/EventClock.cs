namespace QcdMdp.Streaming.Events;

/// <summary>
/// How far time has come. It never passes the real clock, and below that each event's time is one witness to it.
/// Instants are UTC ticks.
/// </summary>
/// <remarks>
/// While events agree, any one of them may end a period. To skip a period, or to end one once events have been seen to
/// disagree, takes a majority. A live source needs none, since the real clock bears its events out.
/// </remarks>
internal sealed class EventClock
{
    private const long NoReturn = long.MaxValue;

    private readonly TimeScale _scale;
    private readonly Ballot _ballot;
    private readonly Disagreement _disagreement;
    private long _nextClosing;

    // The time of the last event that was counted under its own date, which may be ahead of what is believed.
    private long _lastCounted;

    // In the first period, and the first after a far leap, the majority may put the clock back to any time after this.
    private long _returnAfter = NoReturn;

    // True if a clock has been proved wrong since the held events were last looked at.
    private bool _mayExplainHeld;

    public EventClock(PeriodOptions options)
    {
        _scale = new TimeScale(options);
        _disagreement = new Disagreement(_scale);
        WrongClocks = new WrongClocks(_scale);
        _ballot = new Ballot(_scale, WrongClocks);
    }

    /// <summary>The latest time that is believed. 0 until there is one.</summary>
    public long Now { get; private set; }

    /// <summary>True while events come about when they happen, so that a real clock can stand in for them.</summary>
    public bool IsLive { get; private set; }

    public bool HasStarted => Now > 0;

    public HeldEvents Held { get; } = new();

    public WrongClocks WrongClocks { get; }

    /// <summary>The time that will be believed if no event speaks against it.</summary>
    public long Unopposed => HasStarted ? _ballot.Unopposed(Now, Front) : 0;

    /// <summary>False if believing every unopposed time would close nothing.</summary>
    public bool MayBeBehind => HasStarted && _ballot.Highest >= _nextClosing;

    /// <summary>The majority's time, if it shows that the start or the last far leap was a mistake.</summary>
    public long? TimeToGoBackTo
    {
        get
        {
            var time = _returnAfter != NoReturn && !IsLive && _disagreement.IsProven ? _ballot.Majority() : 0;
            return time > _returnAfter && _scale.MakesLate(Now, time) ? time : null;
        }
    }

    private long Front => Math.Max(Now, _lastCounted);

    /// <summary>Before the start: the first time to believe, if an event gives one. It takes two that agree.</summary>
    public long? StartingTime(in StockEvent stockEvent, long received)
    {
        var time = stockEvent.Time.UtcTicks;
        if (stockEvent.IsSure || IsFresh(time, received))
        {
            return stockEvent.IsSure ? time : Math.Min(time, received);
        }

        var (latest, limit) = (stockEvent, _scale.LongestGapBefore(in stockEvent));
        var hasPartner = Held.Unjudged.Any(held => held != latest && Math.Abs(held.Time.UtcTicks - time) <= limit);
        return hasPartner && HasHappened(time, received) ? EarliestNear(time) : null;
    }

    /// <returns>The events that were waiting for it, and the time from which periods are to be open.</returns>
    public (List<StockEvent> Waiting, long Earliest) Start(long time)
    {
        var earliest = EarliestNear(time);
        SetNow(time);
        _returnAfter = 0;
        _mayExplainHeld = true;
        return (Held.Take(held => held.Arrival == HeldEvents.NotJudged).ConvertAll(held => held.Event), earliest);
    }

    /// <summary>Hears an event, and moves on as far as it and those before it bear out.</summary>
    /// <returns>The time under which to count it, or null if it must be held.</returns>
    public long? Weigh(in StockEvent stockEvent, long received, IObserver<Notice>? notices)
    {
        var time = stockEvent.Time.UtcTicks;
        if (stockEvent.IsSure)
        {
            Advance(time, received, isSure: true);
            return time;
        }

        // A clock that has been put forward on purpose vouches for the time up to it.
        var witness = Witness.Of(in stockEvent);
        var hasHappened = HasHappened(time, received) || time <= Now;
        if (!hasHappened)
        {
            Disprove(witness, time, ArrivalOf(received), notices);
        }
        else if (HasStarted && Follow(in stockEvent, witness, received, notices) && !IsFromWrongSource(witness, time))
        {
            _lastCounted = stockEvent.Kind == EventKind.Tick ? _lastCounted : time;
            return time;
        }

        return HasStarted ? Redated(witness, time, ArrivalOf(received), received) : null;
    }

    /// <summary>Holds an event for which <see cref="Weigh"/> gave no time.</summary>
    /// <returns>Why it is refused instead, or null.</returns>
    public Notice? Hold(in StockEvent stockEvent, long received, IObserver<Notice>? notices)
    {
        if (Held.IsFull)
        {
            return EventNotices.NoRoomToHold(in stockEvent);
        }

        var time = stockEvent.Time.UtcTicks;
        var hasHappened = HasHappened(time, received);
        if (hasHappened && !HasStarted)
        {
            Held.Add(in stockEvent, HeldEvents.NotJudged);
            return null;
        }

        var arrival = ArrivalOf(received);
        Held.Add(in stockEvent, arrival);
        if (WrongClocks.LeadOf(Witness.Of(in stockEvent), time, arrival) is null)
        {
            notices?.OnNext(
                hasHappened ? EventNotices.FarAhead(in stockEvent, Now) : EventNotices.NotYet(in stockEvent, received)
            );
        }

        return null;
    }

    /// <summary>
    /// Gives up the held events that can now be counted: those whose time has come, and those of a wrong clock, which
    /// are dated by their arrival.
    /// </summary>
    public List<StockEvent>? Release()
    {
        if (!HasStarted || (Held.Earliest > Now && !_mayExplainHeld))
        {
            return null;
        }

        _mayExplainHeld = false;
        bool IsExplained(HeldEvents.Entry held) =>
            WrongClocks.LeadOf(Witness.Of(held.Event), held.Time, held.Arrival) > 0;
        StockEvent Dated(HeldEvents.Entry held) =>
            held.Time <= Now ? held.Event : held.Event.At(IsLive ? held.Arrival : Math.Min(held.Arrival, Front));
        return Held.Take(held => held.Time <= Now || IsExplained(held)).ConvertAll(Dated);
    }

    /// <summary>Believes a time on nobody's word but the caller's.</summary>
    public void Believe(long time)
    {
        _returnAfter = time >= _nextClosing ? NoReturn : _returnAfter;
        SetNow(Math.Max(Now, time));
    }

    /// <summary>Goes back to an earlier time, and forgets all that the witnesses have said.</summary>
    public void PutBack(long time)
    {
        _ballot.Clear();
        WrongClocks.Clear();
        _lastCounted = time;
        SetNow(time);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Now);
        writer.Write(IsLive);
        Held.Save(writer);
        writer.Write(_returnAfter);
        writer.Write(_lastCounted);
        _ballot.Save(writer);
        _disagreement.Save(writer);
        WrongClocks.Save(writer);
    }

    public void Load(BinaryReader reader, int version)
    {
        Now = reader.ReadInt64();
        _nextClosing = HasStarted ? _scale.NextClosing(Now) : 0;
        IsLive = reader.ReadBoolean();
        if (version < PeriodBytes.VersionWithWitnesses)
        {
            // The count of held events that came in a row, which is of no more use.
            reader.ReadInt32();
            Held.Load(reader, version, Now);
            return;
        }

        Held.Load(reader, version, Now);
        _returnAfter = reader.ReadInt64();
        _lastCounted = reader.ReadInt64();
        _ballot.Load(reader);
        _disagreement.Load(reader);
        WrongClocks.Load(reader);
    }

    // A virtual clock that was never set stands in the year 1.
    private static bool IsKnown(long received) => received >= StockEvent.FirstTicks;

    private bool IsFresh(long time, long received) => Math.Abs(received - time) <= _scale.UsualDelay;

    private bool HasHappened(long time, long received) => !IsKnown(received) || time <= received + _scale.UsualDelay;

    // A first event from long before the others is taken as late, so that the time between is not decided.
    private long EarliestNear(long time) =>
        Held
            .Unjudged.Select(held => held.Time.UtcTicks)
            .Where(held => held >= time - _scale.LongestTick)
            .Append(time)
            .Min();

    // In a backlog the events before one say better than the real clock when it was sent.
    private long ArrivalOf(long received) => IsLive || !HasStarted ? Math.Max(Now, received) : Front;

    // A source has one clock, so once that is proved wrong all its times are, until it comes level with the others.
    private bool IsFromWrongSource(Witness witness, long time) =>
        witness.IsSource && !IsLive && time - Front > WrongClocks.LeadOf(witness, time, Front) / 2;

    // The time that an event of a wrong clock is taken to have. Null if no such clock is known.
    private long? Redated(Witness witness, long time, long arrival, long received)
    {
        if (WrongClocks.LeadOf(witness, time, arrival) is not { } lead)
        {
            return null;
        }

        // In a backlog the others may not have been heard for a night.
        var latest = IsLive ? arrival : Math.Min(arrival + _scale.LongestGap, IsKnown(received) ? received : time);
        return Math.Max(arrival, Math.Min(time - lead, latest));
    }

    // Returns false if the event is too far ahead to be counted under its own date.
    private bool Follow(in StockEvent stockEvent, Witness witness, long received, IObserver<Notice>? notices)
    {
        var time = stockEvent.Time.UtcTicks;
        if (time < Now - _scale.LongestGap && time <= _returnAfter)
        {
            // It is only late. To wait for its clock would stop all others.
            return true;
        }

        var isNear = time <= Front + _scale.LongestGapBefore(in stockEvent);
        Hear(in stockEvent, witness, isNear, notices);
        var mayMove = time < _nextClosing || (isNear && MayMoveAlone(in stockEvent, received));
        if ((IsLive && IsFresh(time, received)) || (mayMove && !WrongClocks.Has(witness, time)))
        {
            Advance(time, received, isSure: false);
            return true;
        }

        var majority = _ballot.Majority();
        if (majority <= Front + _scale.LongestGap || isNear || _disagreement.HasFarRun)
        {
            Advance(isNear ? Math.Min(majority, time) : majority, received, isSure: false);
        }

        return isNear || time <= Front + _scale.LongestGap;
    }

    private void Hear(in StockEvent stockEvent, Witness witness, bool isNear, IObserver<Notice>? notices)
    {
        var time = stockEvent.Time.UtcTicks;
        _disagreement.Note(in stockEvent, Now, isNear);
        if (!IsLive && _ballot.Oppose(witness, time) is { } disproved)
        {
            foreach (var (other, claim) in disproved)
            {
                Disprove(other, claim, actual: time, notices);
            }
        }

        _ballot.Hear(witness, time);
        if (!IsLive && WrongClocks.HasAny && _ballot.IsConsistent(witness))
        {
            WrongClocks.Acquit(witness, time, _ballot);
        }
    }

    private bool MayMoveAlone(in StockEvent stockEvent, long received)
    {
        var time = stockEvent.Time.UtcTicks;
        if (_disagreement.IsProven)
        {
            // Late sales are no reason to doubt the tick that ends the present period.
            return Witness.Of(in stockEvent).IsBareTick && !_scale.SkipsPeriod(Now, time);
        }

        // With no real clock, nothing could end the wait for other witnesses.
        var isOrdinaryTick = stockEvent.Kind == EventKind.Tick && time <= Front + _scale.LongestGap;
        return !IsKnown(received) || isOrdinaryTick || !_scale.SkipsPeriod(Now, time);
    }

    private void Disprove(Witness witness, long claim, long actual, IObserver<Notice>? notices)
    {
        if (WrongClocks.Disprove(witness, claim, actual) is { } proven)
        {
            _mayExplainHeld = true;
            notices?.OnNext(EventNotices.WrongClock(proven));
        }
    }

    private void Advance(long time, long received, bool isSure)
    {
        if (time < Now)
        {
            return;
        }

        // A sure event may be the clock's own tick, which says nothing of the source.
        var delay = Math.Abs(received - time);
        var staysLive = IsLive && (isSure || delay <= _scale.UsualDelay + _scale.Period);
        IsLive = staysLive || (delay <= _scale.UsualDelay && !isSure);
        var before = Now;
        Believe(isSure || !IsKnown(received) ? time : Math.Min(time, received));
        _returnAfter = !isSure && Now > before + _scale.LongestGap ? before : _returnAfter;
    }

    private void SetNow(long time)
    {
        var isInNewPeriod = time >= _nextClosing || time < Now;
        Now = time;
        if (isInNewPeriod)
        {
            _nextClosing = _scale.NextClosing(time);
            _ballot.ForgetBefore(_nextClosing - _scale.Lateness - (2 * _scale.Period));
            _disagreement.ForgetBefore(time - _scale.LongestGap);
            WrongClocks.ForgetBefore(time - _scale.LongestGap);
        }
    }
}
