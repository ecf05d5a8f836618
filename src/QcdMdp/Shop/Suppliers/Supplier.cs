namespace QcdMdp.Suppliers;

/// <summary>
/// One key's supplier: when and how fully orders come, and which open ones still will. It knows no demand.
/// </summary>
/// <remarks>
/// A plant may say what it ordered, or only what is on order, or neither. In the last case the advice stands for its
/// orders, and what that teaches is believed only while deliveries match it.
/// </remarks>
internal sealed class Supplier(SupplierPlan plan)
{
    private readonly Bookkeeper _keeper = new(plan);
    private StrayReceipt _stray;
    private int _advised;
    private AdviceTrust _trust;
    private bool _isTold;
    private bool _hasBeenTold;

    // True if the book agreed with the plant's own total after the last observation.
    private bool _isReconciled;

    // Up to the age at which orders from before them would have been written off.
    private byte _periodsSeen;

    public SupplierPlan Plan => plan;

    /// <summary>True if the latest period said what was ordered in so many words.</summary>
    public bool IsToldOrders { get; private set; }

    /// <summary>What the last observation has shown, until the next one.</summary>
    public SupplierNews News { get; private set; }

    /// <summary>The most that <see cref="Pipeline"/> may list.</summary>
    public int MostOpen => plan.Ages + plan.Ages;

    public int RoomNeeded => _keeper.Record.RoomNeeded;

    /// <summary>The units that have been given up, if the plant's orders are known.</summary>
    public long WrittenOff => _isTold ? _keeper.Book.WrittenOff : 0;

    private bool IsBelieved => _isTold || _trust.IsFollowed;

    /// <summary>Takes an observation.</summary>
    /// <param name="observation">A transition or a request.</param>
    /// <param name="stepsOn">How far it is after the last.</param>
    public void Follow(in Observation observation, long stepsOn)
    {
        News = default;
        var reported = observation.UnitsOnOrder;
        var tells = observation.Ordered is not null || reported is not null;
        if (tells && !_hasBeenTold && !_trust.WasFollowedLately)
        {
            // Until now the book held advice that may never have been ordered.
            _keeper.ForgetBefore(periodsAgo: 0);
        }

        _hasBeenTold |= tells;
        if (observation.Action is { } received && stepsOn == 1)
        {
            TakePeriod(received, observation.Ordered, reported);
        }
        else if (stepsOn > 0)
        {
            _keeper.Place(_advised);
            _keeper.Skip(stepsOn);
            (_isReconciled, _periodsSeen, _advised) = (false, 0, 0);
        }

        if (reported is { } total)
        {
            _keeper.Reconcile(total);
            (_isTold, _isReconciled) = (true, true);
        }
    }

    /// <summary>Notes the advice for the coming period. A repeated request replaces it.</summary>
    public void Advise(int order) => _advised = order;

    /// <summary>How orders are expected to come.</summary>
    /// <param name="room">Of <see cref="RoomNeeded"/>.</param>
    /// <param name="hasLateOrders">True if the plant has named an order that is late.</param>
    public SupplierOutlook Outlook(Span<double> room, bool hasLateOrders = false)
    {
        if (plan.IsFixed && !hasLateOrders && (!IsBelieved || _keeper.IsPunctual))
        {
            return new SupplierOutlook { LeadTime = plan.Usual };
        }

        return IsBelieved ? _keeper.Record.Outlook(room, _keeper.Book.Entries) : plan.Assumed.Outlook(room, open: []);
    }

    /// <summary>Lists the open orders. Those of unknown date are spread over the lead time.</summary>
    /// <param name="room">Of <see cref="MostOpen"/>.</param>
    /// <param name="outlook">What <see cref="Outlook"/> gave.</param>
    public Span<BookEntry> Pipeline(Span<BookEntry> room, scoped in SupplierOutlook outlook)
    {
        var book = _keeper.Book;
        var count = 0;
        foreach (ref readonly var entry in book.Entries)
        {
            // Advice that is past its lead time and is not known to have been followed is forgotten.
            var isCounted = outlook.IsInDoubt || (entry.Age <= outlook.LeadTime && !entry.IsRest);
            room[count] = entry;
            count += isCounted ? 1 : 0;
        }

        var youngest = book.UndatedAge + Math.Min(1, outlook.LeadTime);
        var left = book.Undated;
        for (var age = Math.Max(youngest, outlook.LeadTime); left > 0; age--)
        {
            room[count] = new BookEntry { Units = left / (age - youngest + 1), Age = (short)age };
            left -= room[count++].Units;
        }

        return room[..count];
    }

    public void Clear()
    {
        _keeper.Clear();
        _hasBeenTold = false;
        (_stray, _advised, _trust, _isTold, _isReconciled, _periodsSeen, IsToldOrders, News) = (
            default,
            0,
            default,
            false,
            false,
            0,
            false,
            default
        );
    }

    public void Save(BinaryWriter writer)
    {
        _keeper.Save(writer);
        _stray.Save(writer);
        writer.Write(_advised);
        writer.Write(_periodsSeen);
        _trust.Save(writer);
        writer.Write(_hasBeenTold);
        writer.Write(_isTold);
        writer.Write(_isReconciled);
        writer.Write(IsToldOrders);
    }

    public void Load(BinaryReader reader)
    {
        _keeper.Load(reader);
        _stray = StrayReceipt.Load(reader);
        (_advised, _periodsSeen) = (reader.ReadInt32(), reader.ReadByte());
        _trust = AdviceTrust.Load(reader);
        _hasBeenTold = reader.ReadBoolean();
        (_isTold, _isReconciled, IsToldOrders) = (reader.ReadBoolean(), reader.ReadBoolean(), reader.ReadBoolean());
    }

    /// <summary>
    /// Reads versions 1 to 4 of a key's state: what was due in each coming period, and then the last advice.
    /// </summary>
    public void LoadSchedule(BinaryReader reader)
    {
        int count = reader.ReadByte();
        for (var period = 0; period < count - 1; period++)
        {
            if (reader.ReadInt32() is var units and > 0)
            {
                _keeper.Book.Add(
                    new BookEntry
                    {
                        Units = units,
                        Weight = 1,
                        Age = (short)Math.Max(1, plan.Usual - period),
                    }
                );
            }
        }

        _advised = count > 0 ? reader.ReadInt32() : 0;
    }

    private void TakePeriod(int received, int? ordered, long? reported)
    {
        (_isTold, IsToldOrders) = (ordered is not null || reported is not null, ordered is not null);

        // The plant's total may also have fallen because it closed old orders, which reconciling then sorts out.
        var implied = _isReconciled ? reported - _keeper.Book.Total + received : null;
        var placed = ordered ?? (int)Math.Min(Math.Max(_advised, implied ?? 0), ObservationRules.MaxUnits);
        var (done, advised) = _isTold
            ? (ordered ?? (int)Math.Clamp(implied ?? _advised, 0, ObservationRules.MaxUnits), _advised)
            : (received, 0);
        _keeper.Place(ordered is null ? placed : _stray.Claim(placed, _advised));
        advised = _isTold ? advised : _keeper.UnitsDue;
        var (stray, chance) = _keeper.Receive(received, _isTold, _isTold || _trust.WasFollowedLately);
        if (received > 0)
        {
            _trust.AddDelivery(received, chance);
        }

        // For a while, a receipt may be of an order from before the key began.
        var isUnexpected = _isTold && stray > 0 && (_isReconciled || _periodsSeen > 2 * plan.Longest);
        _stray.Follow(isUnexpected ? stray : 0);
        var (newlyLate, slowdown) = _keeper.EndPeriod();
        var (isBelieved, wasFollowedLately) = (IsBelieved, _trust.WasFollowedLately);
        _trust.EndPeriod(newlyLate);
        if (!_isTold && _trust.IsFollowed && !wasFollowedLately)
        {
            _keeper.ForgetBefore(_trust.PeriodsSinceNone);
        }

        News = new SupplierNews(done, _isTold || !isBelieved || _keeper.Record.IsPunctual ? advised : done)
        {
            StrayUnits = isUnexpected ? stray : 0,
            Slowdown = isBelieved ? slowdown : null,
        };
        _periodsSeen = (byte)Math.Min(_periodsSeen + 1, plan.Ages);
        (_isReconciled, _advised) = (false, 0);
    }
}
