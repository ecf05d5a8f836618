namespace QcdMdp.Streaming.Events;

/// <summary>
/// Folds the events of all keys into their periods, and closes those as time passes. What it gives depends only on the
/// events and on when each was received, so a replay gives the same. It has one caller at a time.
/// </summary>
internal sealed class PeriodFolder(PeriodOptions options)
{
    /// <summary>In a longer gap, the periods with no event at all are passed over and not decided one by one.</summary>
    private const int LongestDecidedGap = 1000;

    private readonly PeriodCalendar _calendar = new(options.Period, options.TimeZone, options.DayStarts);
    private readonly EventClock _clock = new(options);
    private PeriodSpan _firstOpen;

    // The closed period whose observations are being handed out, and the next key to have one.
    private PeriodSpan _closing;
    private int _nextKey;

    public string Identity => _calendar.Identity;

    public KeyList Keys { get; } = new();

    public EventClock Clock => _clock;

    /// <summary>When the first open period closes, as UTC ticks.</summary>
    public long ClosesAt => _firstOpen.End + options.Lateness.Ticks;

    private IEnumerable<long> PeriodsWithEvents => Keys.All.SelectMany(key => key.OpenPeriods);

    /// <inheritdoc cref="PeriodSet.Add"/>
    public Notice? Add(in StockEvent stockEvent, long received, IObserver<Notice>? notices)
    {
        EnsureAllTaken();
        if (stockEvent.Refusal() is { } reason)
        {
            return EventNotices.Rejected(in stockEvent, reason);
        }

        if (_clock.Held.HasTwinOf(in stockEvent))
        {
            return EventNotices.Repeated(in stockEvent, step: 0);
        }

        if (!_clock.HasStarted && _clock.StartingTime(in stockEvent, received) is { } start)
        {
            Start(start, received, notices);
        }

        var refusal = Place(in stockEvent, received, notices);
        CloseWhatIsDue();
        return refusal;
    }

    /// <inheritdoc cref="PeriodSet.CloseAll"/>
    public void CloseAll(IObserver<Notice>? notices)
    {
        if (!_clock.HasStarted && _clock.Held.Unjudged.FirstOrDefault() is { Time.UtcTicks: > 0 and var first })
        {
            Start(first, received: 0, notices);
        }

        if (!_clock.HasStarted)
        {
            return;
        }

        _clock.Believe(_clock.Unopposed);
        FoldReleased(notices);

        // The period that a tick has only begun has nothing to report.
        var present = _calendar.At(_clock.Now).Number;
        CloseBefore(PeriodsWithEvents.Contains(present) ? present + 1 : present);
        if (Keys.All.Count(key => key.OpenPeriods.Any(period => period > present)) is var keysAhead and > 0)
        {
            notices?.OnNext(EventNotices.LeftUndecided(keysAhead, _clock.Now));
        }
    }

    /// <inheritdoc cref="PeriodSet.TryTake"/>
    public bool TryTake(out Observation observation)
    {
        while (_closing.Number < _firstOpen.Number)
        {
            while (_nextKey < Keys.All.Count)
            {
                var key = Keys.All[_nextKey];
                if (key.FirstPeriod <= _closing.Number)
                {
                    observation = Close(key);
                    return true;
                }

                _nextKey++;
            }

            _nextKey = 0;
            _closing = _calendar.Numbered(NextToClose());
        }

        observation = default;
        return false;
    }

    /// <inheritdoc cref="PeriodSet.Remove"/>
    public bool Remove(string name)
    {
        EnsureAllTaken();
        var wasHeld = _clock.Held.Take(held => held.Event.Key == name).Count > 0;
        if (Keys.Find(name) is not { } key)
        {
            return wasHeld;
        }

        Keys.Remove(key);
        return true;
    }

    /// <inheritdoc cref="PeriodSet.PutBack"/>
    public bool PutBack(long time)
    {
        EnsureAllTaken();
        if (time >= _clock.Now)
        {
            return false;
        }

        var wasFirstOpen = _firstOpen.Number;
        OpenFrom(time);
        _clock.PutBack(time);
        foreach (var key in Keys.All)
        {
            key.PutBack(time, _calendar.At(time).Number, wasFirstOpen, _firstOpen.Number);
            Keys.MarkChanged(key);
        }

        return true;
    }

    /// <summary>Writes all but the keys.</summary>
    public void Save(BinaryWriter writer)
    {
        _clock.Save(writer);
        writer.Write(_firstOpen.Number);
        writer.Write(_closing.Number);
        writer.Write(_nextKey);
    }

    public void Load(BinaryReader reader, int version)
    {
        PeriodSpan ReadPeriod() => reader.ReadInt64() is var number and not 0 ? _calendar.Numbered(number) : default;

        _clock.Load(reader, version);
        _firstOpen = ReadPeriod();
        _closing = ReadPeriod();
        _nextKey = reader.ReadInt32();
    }

    private static void Report(Notice? notice, IObserver<Notice>? notices)
    {
        if (notice is not null)
        {
            notices?.OnNext(notice);
        }
    }

    private void EnsureAllTaken()
    {
        if (_closing.Number < _firstOpen.Number)
        {
            throw new InvalidOperationException("Periods have closed. Take their observations first.");
        }
    }

    private void Start(long time, long received, IObserver<Notice>? notices)
    {
        var (waiting, earliest) = _clock.Start(time);
        OpenFrom(earliest);
        foreach (var held in waiting)
        {
            Report(Place(in held, received, notices), notices);
        }
    }

    private void OpenFrom(long time)
    {
        _firstOpen = _calendar.At(time - options.Lateness.Ticks);
        _closing = _firstOpen;
    }

    // Moves the clock, and counts or holds the event. Nothing closes until every event that is due is in its period.
    private Notice? Place(in StockEvent stockEvent, long received, IObserver<Notice>? notices)
    {
        var countedAt = _clock.Weigh(in stockEvent, received, notices);
        if (_clock.TimeToGoBackTo is { } earlier)
        {
            PutBack(earlier);
        }

        FoldReleased(notices);
        return countedAt is { } time
            ? Fold(stockEvent.At(time), notices)
            : _clock.Hold(in stockEvent, received, notices);
    }

    private void FoldReleased(IObserver<Notice>? notices)
    {
        if (_clock.Release() is not { } released)
        {
            return;
        }

        foreach (var held in released)
        {
            Report(Fold(in held, notices), notices);
        }
    }

    private Notice? Fold(in StockEvent stockEvent, IObserver<Notice>? notices)
    {
        if (stockEvent.Kind == EventKind.Tick)
        {
            return null;
        }

        var time = stockEvent.Time.UtcTicks;
        var period = _calendar.At(time);
        var key = Keys.Find(stockEvent.Key!) ?? Keys.Add(new KeyPeriods(stockEvent.Key!));
        var id = EventJournal.HashOf(stockEvent.Id);
        if (key.Journal.Has(id))
        {
            return EventNotices.Repeated(in stockEvent, key.StepOf(period.Number));
        }

        var isBeyondMemory = time <= key.Journal.ForgottenThrough;
        if (isBeyondMemory && stockEvent.Kind == EventKind.Count)
        {
            return EventNotices.CountTooOld(in stockEvent, key.StepOf(period.Number));
        }

        Notice? doubt = null;
        if (period.Number >= _firstOpen.Number)
        {
            key.AddOnTime(in stockEvent, period);
        }
        else
        {
            var hasCorrectedStock = key.AddLate(in stockEvent, period.Number, _firstOpen, options.Backorders);
            var step = key.StepOf(period.Number);
            doubt = EventNotices.Late(in stockEvent, step, _clock.Now, hasCorrectedStock, isBeyondMemory);
        }

        key.Journal.Add(id, time, stockEvent.Move);
        Keys.MarkChanged(key);
        Report(doubt, notices);
        return null;
    }

    // The key that takes the place of one that has ended is the next to close.
    private Observation Close(KeyPeriods key)
    {
        if (key.HasEnded(_closing, options.RetireAfter))
        {
            Keys.Remove(key);
            return key.Retirement(_closing);
        }

        _nextKey++;
        Keys.MarkChanged(key);
        return key.Close(_closing, _calendar.Local(_closing.Start), options.Backorders);
    }

    private void CloseWhatIsDue()
    {
        if (_clock.HasStarted && _clock.Now >= ClosesAt)
        {
            CloseBefore(_calendar.At(_clock.Now - options.Lateness.Ticks).Number);
        }
    }

    private void CloseBefore(long period) => _firstOpen = _calendar.Numbered(Math.Max(_firstOpen.Number, period));

    private long NextToClose()
    {
        var next = _closing.Number + 1;
        if (_firstOpen.Number - next <= LongestDecidedGap)
        {
            return next;
        }

        return PeriodsWithEvents.Append(_firstOpen.Number).Min();
    }
}
