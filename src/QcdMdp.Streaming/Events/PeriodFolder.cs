namespace QcdMdp.Streaming.Events;

/// <summary>
/// Folds the events of all keys into their periods, and closes those as time passes. What it gives depends only on the
/// events and on when each was received, so a replay gives the same. It has one caller at a time.
/// </summary>
internal sealed class PeriodFolder(PeriodOptions options)
{
    /// <summary>In a longer gap, the periods with no event at all are passed over and not decided one by one.</summary>
    private const int LongestDecidedGap = 1000;

    private readonly PeriodCalendar _calendar = new(options.Period, options.TimeZone);
    private readonly EventClock _clock = new(options);
    private readonly Dictionary<string, KeyPeriods> _byKey = [];
    private readonly List<KeyPeriods> _keys = [];
    private readonly List<KeyPeriods> _changed = [];
    private PeriodSpan _firstOpen;

    // The closed period whose observations are being handed out, and the next key to have one.
    private PeriodSpan _closing;
    private int _nextKey;

    public string Identity => _calendar.Identity;

    public IReadOnlyList<KeyPeriods> Keys => _keys;

    public EventClock Clock => _clock;

    /// <summary>When the first open period closes, as UTC ticks.</summary>
    public long ClosesAt => _firstOpen.End + options.Lateness.Ticks;

    /// <inheritdoc cref="PeriodSet.Add"/>
    public Notice? Add(in StockEvent stockEvent, long received, IObserver<Notice>? notices)
    {
        if (_closing.Number < _firstOpen.Number)
        {
            throw new InvalidOperationException("Periods have closed. Take their observations before the next event.");
        }

        if (stockEvent.Refusal() is { } reason)
        {
            return EventNotices.Rejected(in stockEvent, reason);
        }

        if (_clock.HoldsTwinOf(in stockEvent))
        {
            return EventNotices.Repeated(in stockEvent, step: 0);
        }

        if (!_clock.Believes(in stockEvent, received))
        {
            Hold(in stockEvent, received, notices);
            return null;
        }

        MoveTo(in stockEvent, received, notices);
        var refusal = Fold(in stockEvent, notices);
        CloseWhatIsDue();
        return refusal;
    }

    /// <inheritdoc cref="PeriodSet.CloseAll"/>
    public void CloseAll(IObserver<Notice>? notices)
    {
        if (!_clock.HasStarted && _clock.Held is [var first, ..])
        {
            MoveTo(in first, received: 0, notices);
        }

        if (_clock.HasStarted)
        {
            // The period that a tick has only begun has nothing to report.
            var lastEnded = _calendar.At(_clock.Now).Number - 1;
            CloseBefore(_keys.SelectMany(key => key.OpenPeriods).Append(lastEnded).Max() + 1);
        }
    }

    /// <inheritdoc cref="PeriodSet.TryTake"/>
    public bool TryTake(out Observation observation)
    {
        while (_closing.Number < _firstOpen.Number)
        {
            while (_nextKey < _keys.Count)
            {
                var key = _keys[_nextKey++];
                if (key.FirstPeriod <= _closing.Number)
                {
                    MarkChanged(key);
                    observation = key.Close(_closing, _calendar.Local(_closing.Start));
                    return true;
                }
            }

            _nextKey = 0;
            _closing = _calendar.Numbered(NextToClose());
        }

        observation = default;
        return false;
    }

    /// <summary>The keys that have changed since the last call.</summary>
    public List<KeyPeriods> TakeChanged()
    {
        List<KeyPeriods> changed = [.. _changed];
        _changed.Clear();
        changed.ForEach(key => key.IsChanged = false);
        return changed;
    }

    public void AddKey(KeyPeriods key)
    {
        _byKey.Add(key.Key, key);
        _keys.Add(key);
    }

    /// <summary>Writes all but the keys.</summary>
    public void Save(BinaryWriter writer)
    {
        _clock.Save(writer);
        writer.Write(_firstOpen.Number);
        writer.Write(_closing.Number);
        writer.Write(_nextKey);
    }

    public void Load(BinaryReader reader)
    {
        PeriodSpan ReadPeriod() => reader.ReadInt64() is var number and not 0 ? _calendar.Numbered(number) : default;

        _clock.Load(reader);
        _firstOpen = ReadPeriod();
        _closing = ReadPeriod();
        _nextKey = reader.ReadInt32();
    }

    private void Hold(in StockEvent stockEvent, long received, IObserver<Notice>? notices)
    {
        if (_clock.Hold(in stockEvent) is { } letGo)
        {
            notices?.OnNext(EventNotices.LetGo(in letGo));
        }

        if (_clock.Confirmation(received) is { } latest)
        {
            MoveTo(in latest, received, notices);
            CloseWhatIsDue();
        }
        else if (_clock.HasStarted)
        {
            notices?.OnNext(EventNotices.FarAhead(in stockEvent, _clock.Now));
        }
    }

    // Moves the clock, and folds the held events that it reaches. Nothing closes until they are in their periods.
    private void MoveTo(in StockEvent believed, long received, IObserver<Notice>? notices)
    {
        var isStart = !_clock.HasStarted;
        _clock.Advance(in believed, received);
        if (!isStart && !_clock.HasReachedHeld)
        {
            return;
        }

        // What was held only because there was no time to judge it by is judged now.
        foreach (var held in isStart ? _clock.Held : [])
        {
            if (_clock.Believes(in held, received))
            {
                _clock.Advance(in held, received);
            }
        }

        var reached = _clock.TakeReached();
        if (isStart)
        {
            Start([.. reached, believed], notices);
        }

        foreach (var held in reached)
        {
            if (Fold(in held, notices) is { } refusal)
            {
                notices?.OnNext(refusal);
            }
        }
    }

    // A first event from long before the others is taken as late, so that the time between is not decided.
    private void Start(List<StockEvent> first, IObserver<Notice>? notices)
    {
        var times = first
            .Select(held => held.Time.UtcTicks)
            .Where(time => _clock.IsSoonBefore(time, first[^1].Time.UtcTicks));
        _firstOpen = _calendar.At(times.Min() - options.Lateness.Ticks);
        _closing = _firstOpen;
        foreach (var held in _clock.Held)
        {
            notices?.OnNext(EventNotices.FarAhead(in held, _clock.Now));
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
        var key = KeyOf(stockEvent.Key!);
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
            var hasCorrectedStock = key.AddLate(in stockEvent, _firstOpen);
            var step = key.StepOf(period.Number);
            doubt = EventNotices.Late(in stockEvent, step, _clock.Now, hasCorrectedStock, isBeyondMemory);
        }

        key.Journal.Add(id, time, stockEvent.Move);
        MarkChanged(key);
        if (doubt is not null)
        {
            notices?.OnNext(doubt);
        }

        return null;
    }

    private KeyPeriods KeyOf(string name)
    {
        if (!_byKey.TryGetValue(name, out var key))
        {
            key = new KeyPeriods(name, _keys.Count);
            AddKey(key);
        }

        return key;
    }

    private void MarkChanged(KeyPeriods key)
    {
        if (!key.IsChanged)
        {
            key.IsChanged = true;
            _changed.Add(key);
        }
    }

    private void CloseWhatIsDue()
    {
        if (_clock.Now >= ClosesAt)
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

        return _keys.SelectMany(key => key.OpenPeriods).Append(_firstOpen.Number).Min();
    }
}
