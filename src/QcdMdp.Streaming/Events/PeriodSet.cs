namespace QcdMdp.Streaming.Events;

/// <summary>
/// The open periods and the stock of many keys: the state of the <c>Periods</c> operator, for when you want to save it
/// or to fold events by hand.
/// </summary>
/// <remarks>Its members may be called from any thread, also while a subscription is running on it.</remarks>
/// <example><code>
/// periods.Add(stockEvent, received: DateTimeOffset.UtcNow);
/// while (periods.TryTake(out var observation))
/// {
///     if (controllers.TryReceive(observation, notices, out var decision))
///     {
///         Publish(decision);
///     }
/// }
/// </code></example>
public sealed class PeriodSet
{
    /// <summary>Far above any real part. A length beyond it is damage, and must not be allocated.</summary>
    private const int LongestPart = 1 << 27;

    private readonly PeriodFolder _folder;

    /// <summary>Creates a set with no keys.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The lateness is negative or too long, or keys are to retire after no period.
    /// </exception>
    public PeriodSet(PeriodOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Lateness, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            options.Lateness,
            PeriodOptions.MaxOpenPeriods * options.Period.Length
        );
        ArgumentOutOfRangeException.ThrowIfLessThan(options.RetireAfter ?? 1, 1, nameof(options.RetireAfter));
        Options = options;
        _folder = new PeriodFolder(options);
    }

    /// <summary>How it folds events.</summary>
    public PeriodOptions Options { get; }

    /// <summary>The number of keys.</summary>
    public int Count => _folder.Keys.All.Count;

    /// <summary>The time that will close the next period. Null until some event has been believed.</summary>
    public DateTimeOffset? ClosesAt =>
        _folder.Clock.HasStarted ? new DateTimeOffset(_folder.ClosesAt, TimeSpan.Zero) : null;

    /// <summary>The latest time that is believed. Null until there is one.</summary>
    public DateTimeOffset? Time =>
        _folder.Clock.HasStarted ? new DateTimeOffset(_folder.Clock.Now, TimeSpan.Zero) : null;

    /// <summary>
    /// True while events are received about when they happen. A clock should then add a sure tick at
    /// <see cref="ClosesAt"/>.
    /// </summary>
    public bool IsLive => _folder.Clock.IsLive;

    /// <summary>
    /// A time that would close a period, and that waits for more events to bear it out. None has spoken against it, so
    /// if the source falls silent, add a sure tick at it. Null if there is none.
    /// </summary>
    public DateTimeOffset? UnconfirmedTime
    {
        get
        {
            lock (Gate)
            {
                var clock = _folder.Clock;
                return clock is { IsLive: false, MayBeBehind: true, Unopposed: var time } && time >= _folder.ClosesAt
                    ? new DateTimeOffset(time, TimeSpan.Zero)
                    : null;
            }
        }
    }

    /// <summary>Held by whoever reads or changes it.</summary>
    internal Lock Gate { get; } = new();

    /// <summary>Reads what <see cref="Save"/> wrote, and no further. Only the lateness may have changed.</summary>
    /// <exception cref="StateException">It is damaged, of a newer format, or of other periods.</exception>
    public static PeriodSet Restore(PeriodOptions options, Stream stream)
    {
        using var reader = new BinaryReader(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        byte[]? ReadPart()
        {
            var length = reader.ReadInt32();
            var part = length is > 0 and < LongestPart ? reader.ReadBytes(length) : null;
            return part?.Length == length ? part : null;
        }

        try
        {
            var head = ReadPart();
            return Restore(options, head!, Enumerable.Range(0, CountKeys(head!)).Select(_ => ReadPart()));
        }
        catch (EndOfStreamException e)
        {
            throw PeriodBytes.Stored.Damaged("it ends too soon", e);
        }
    }

    /// <summary>Puts together what <see cref="SaveChanges"/> gave. Only the lateness may have changed.</summary>
    /// <param name="options">The periods.</param>
    /// <param name="head">The latest head.</param>
    /// <param name="keys">The latest state of each key, by its number, from 0 up to <see cref="CountKeys"/>.</param>
    /// <exception cref="StateException">A part is missing, damaged, of a newer format, or of other periods.</exception>
    public static PeriodSet Restore(PeriodOptions options, byte[] head, IEnumerable<byte[]?> keys)
    {
        var set = PeriodBytes.Read(head, new PeriodSet(options).LoadHead);
        foreach (var saved in keys)
        {
            set._folder.Keys.Add(PeriodBytes.Read(saved, KeyPeriods.Load));
        }

        return set.Count == CountKeys(head) ? set : throw PeriodBytes.Stored.Damaged("some keys are missing");
    }

    /// <summary>How many keys a saved head goes with.</summary>
    /// <exception cref="StateException">It is damaged, or of a newer format.</exception>
    public static int CountKeys(byte[] head) => PeriodBytes.Read(head, (reader, _) => reader.ReadInt32());

    /// <summary>The clock in a saved head, whatever its periods are.</summary>
    /// <exception cref="StateException">It is damaged, or of a newer format.</exception>
    public static ClockStatus ReadClock(byte[] head) => PeriodBytes.Read(head, (reader, version) =>
        {
            ReadIdentity(reader);
            var clock = new EventClock(new PeriodOptions());
            clock.Load(reader, version);
            return new ClockStatus(clock);
        });

    /// <summary>
    /// The time as it now stands, with the events that are held and the clocks that are not believed.
    /// </summary>
    public ClockStatus GetClock()
    {
        lock (Gate)
        {
            return new ClockStatus(_folder.Clock);
        }
    }

    /// <summary>Takes one event. Call <see cref="TryTake"/> until it is false before the next.</summary>
    /// <param name="stockEvent">The event.</param>
    /// <param name="received">
    /// When it reached you, or the broker. Unless the event is sure, it closes no period that ends later.
    /// </param>
    /// <param name="notices">Told of an event that is late or far ahead, and of a wrong clock.</param>
    /// <returns>Why the event is not counted, or null. It never throws on a bad one.</returns>
    /// <exception cref="InvalidOperationException">Observations are waiting to be taken.</exception>
    public Notice? Add(in StockEvent stockEvent, DateTimeOffset received, IObserver<Notice>? notices = null)
    {
        lock (Gate)
        {
            return _folder.Add(in stockEvent, received.UtcTicks, notices);
        }
    }

    /// <summary>
    /// Gives the next transition of a closed period: period by period, and within one key by key. A key that has ended
    /// gives a request to <see cref="Observation.Retire"/> instead.
    /// </summary>
    public bool TryTake(out Observation observation)
    {
        lock (Gate)
        {
            return _folder.TryTake(out observation);
        }
    }

    /// <summary>For a source that has ended for good: closes every period up to the last that has an event.</summary>
    /// <param name="notices">Told of an event that was still waiting and turns out to be late or far ahead.</param>
    public void CloseAll(IObserver<Notice>? notices = null)
    {
        lock (Gate)
        {
            _folder.CloseAll(notices);
        }
    }

    /// <summary>Forgets a key at once, with its held events. Remove its controller too.</summary>
    /// <returns>False if the key was not known.</returns>
    /// <exception cref="InvalidOperationException">Observations are waiting to be taken.</exception>
    public bool Remove(string key)
    {
        lock (Gate)
        {
            return _folder.Remove(key);
        }
    }

    /// <summary>Lets held events go uncounted.</summary>
    /// <param name="keyOrSource">Given, only the events that have this key or this source go.</param>
    /// <returns>Those that went.</returns>
    public IReadOnlyList<StockEvent> DropHeld(string? keyOrSource)
    {
        bool IsChosen(StockEvent held) => keyOrSource is null || held.Key == keyOrSource || held.Source == keyOrSource;
        lock (Gate)
        {
            return _folder.Clock.Held.Take(held => IsChosen(held.Event)).ConvertAll(held => held.Event);
        }
    }

    /// <summary>
    /// Moves a clock that has run ahead back to some time. The periods from then on are open again, and get new steps.
    /// Events that are dated later, and are not held, are taken to have happened at that time.
    /// </summary>
    /// <returns>False, with nothing changed, if the clock has not passed that time.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The time is before the year 1900.</exception>
    /// <exception cref="InvalidOperationException">Observations are waiting to be taken.</exception>
    public bool PutBack(DateTimeOffset time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time.UtcDateTime.Year, StockEvent.FirstYear, nameof(time));
        lock (Gate)
        {
            return _folder.PutBack(time.UtcTicks);
        }
    }

    /// <summary>Writes all of it. Restored, it goes on to exactly the observations that it would have given.</summary>
    public void Save(Stream stream)
    {
        using var writer = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        lock (Gate)
        {
            foreach (var part in _folder.Keys.All.Select(key => PeriodBytes.Write(key.Save)).Prepend(SaveHead()))
            {
                writer.Write(part.Length);
                writer.Write(part);
            }
        }
    }

    /// <summary>
    /// For a keyed store: what all keys share, and each key that has changed since the last call. Store them together.
    /// Numbers from <see cref="CountKeys"/> on are no longer in use.
    /// </summary>
    public (byte[] Head, IReadOnlyList<(int Number, byte[] State)> Keys) SaveChanges()
    {
        lock (Gate)
        {
            return (
                SaveHead(),
                _folder.Keys.TakeChanged().ConvertAll(key => (key.Number, PeriodBytes.Write(key.Save)))
            );
        }
    }

    private static string ReadIdentity(BinaryReader reader)
    {
        // The count of keys comes first.
        reader.ReadInt32();
        return reader.ReadString();
    }

    private byte[] SaveHead() =>
        PeriodBytes.Write(writer =>
        {
            writer.Write(Count);
            writer.Write(_folder.Identity);
            _folder.Save(writer);
        });

    private PeriodSet LoadHead(BinaryReader reader, int version)
    {
        var identity = ReadIdentity(reader);
        if (identity != _folder.Identity)
        {
            throw new StateException(
                $"The state was saved for {MessageText.OneLine(identity)}, and these are {_folder.Identity}. "
                    + "Go back to those, or start afresh with no state."
            );
        }

        _folder.Load(reader, version);
        return this;
    }
}
