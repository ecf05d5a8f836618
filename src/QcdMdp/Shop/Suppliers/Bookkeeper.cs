namespace QcdMdp.Suppliers;

/// <summary>
/// Enters orders, receipts and the passing of time in a key's book, and learns the supplier from them.
/// </summary>
internal sealed class Bookkeeper(SupplierPlan plan)
{
    private SlowdownWatch _watch;

    public OrderBook Book { get; } = new(plan.Ages);

    public DeliveryRecord Record { get; } = new(plan);

    /// <summary>True if the supplier keeps a fixed promise, and no open order says otherwise.</summary>
    public bool IsPunctual
    {
        get
        {
            foreach (ref readonly var entry in Book.Entries)
            {
                if (entry.IsRest || entry.Age > plan.Longest)
                {
                    return false;
                }
            }

            return Record.IsPunctual && (Book.Undated == 0 || Book.UndatedAge < Math.Max(1, plan.Longest));
        }
    }

    /// <summary>The units that are due in the coming period, by the usual lead time.</summary>
    public int UnitsDue
    {
        get
        {
            var units = 0;
            foreach (ref readonly var entry in Book.Entries)
            {
                units += entry.Age == plan.Usual && !entry.IsRest ? entry.Units : 0;
            }

            return units;
        }
    }

    public void Place(int units)
    {
        if (units <= 0)
        {
            return;
        }

        Record.Fade();
        foreach (ref var entry in Book.Entries)
        {
            entry.Weight *= DeliveryRecord.Keep;
        }

        if (Book.IsFull)
        {
            Record.AddLoss(in Book.Entries[0]);
        }

        Book.Add(new BookEntry { Units = units, Weight = 1 });
    }

    /// <summary>Takes a period's receipts.</summary>
    /// <returns>
    /// The units of no known order, and the chance of so many units given that some came.
    /// </returns>
    public (int Stray, double Chance) Receive(int units, bool areOrdersKnown, bool isBookBelieved)
    {
        var entries = Book.Entries;
        Span<int> taken = stackalloc int[entries.Length];
        var isAsPromised = (IsPunctual || (units > 0 && !isBookBelieved)) && units == UnitsDue;
        var (stray, chance) = isAsPromised
            ? TakeAsPromised(taken)
            : TakeLikeliest(units, areOrdersKnown, taken[..CountCandidates(isBookBelieved)]);

        // Two accounts were tried, the promise and the record, so each had only half the chance.
        chance /= isBookBelieved || IsPunctual ? 1 : 2;
        for (var index = 0; index < entries.Length; index++)
        {
            if (taken[index] > 0)
            {
                Deliver(ref entries[index], taken[index]);
            }
        }

        Book.RemoveEmpty();
        var ofUndated = Math.Min(stray, Book.Undated);
        var ofWrittenOff = areOrdersKnown && stray - ofUndated <= Book.WrittenOff ? stray - ofUndated : 0;
        Book.Undated -= ofUndated;
        Book.WrittenOff -= ofWrittenOff;
        return (stray - ofUndated - ofWrittenOff, chance);
    }

    /// <summary>Ends a period whose receipts have been taken.</summary>
    /// <returns>The orders that have just become late, and a slowdown that has just become sure.</returns>
    public (int NewlyLate, Slowdown? Slowdown) EndPeriod()
    {
        var (wasAlarmed, newlyLate) = (_watch.IsAlarmed, 0);
        _watch.Pass(periods: 1);
        foreach (ref var entry in Book.Entries)
        {
            entry.Age++;
            if (entry is { IsRest: false, IsLate: false } && entry.Age > _watch.UsualAge)
            {
                entry.IsLate = true;
                newlyLate++;
                _watch.AddLate(entry.Age);
            }

            if (entry.Age >= (entry.IsRest ? DeliveryRecord.RestAges : plan.Ages))
            {
                Record.AddLoss(in entry);
                Book.WrittenOff += entry.Units;
                entry.Units = 0;
            }
        }

        Book.RemoveEmpty();
        AgeUndated(periods: 1);
        if (_watch.IsAlarmed && !wasAlarmed)
        {
            StartAfresh();
        }

        var finding = _watch.Finding;
        _watch = finding is null ? _watch : default;
        return (newlyLate, finding);
    }

    /// <summary>Passes periods whose receipts are not known. What was due in them is taken to have come.</summary>
    public void Skip(long periods)
    {
        var skipped = (int)Math.Min(periods, plan.Ages);
        foreach (ref var entry in Book.Entries)
        {
            entry.Age += (short)skipped;
            entry.Units = entry.Age > plan.Usual || entry.IsRest ? 0 : entry.Units;
        }

        Book.RemoveEmpty();
        _watch.Pass(skipped);
        var periodsLeft = Math.Max(1, plan.Usual - Book.UndatedAge);
        Book.Undated = (int)((long)Book.Undated * Math.Max(0, periodsLeft - skipped) / periodsLeft);
        AgeUndated(skipped);
    }

    /// <summary>Forgets all that was learned, and the overdue orders from more than some periods ago.</summary>
    public void ForgetBefore(int periodsAgo)
    {
        Forget();
        foreach (ref var entry in Book.Entries)
        {
            entry.Units = entry.Age > periodsAgo + plan.Longest || entry.IsRest ? 0 : entry.Units;
        }

        Book.RemoveEmpty();
        Book.WrittenOff = 0;
    }

    /// <inheritdoc cref="Reconciliation"/>
    public void Reconcile(long reported) => new Reconciliation(Book, Record).AgreeWith(reported);

    public void Clear()
    {
        Book.Clear();
        Forget();
    }

    public void Save(BinaryWriter writer)
    {
        Book.Save(writer);
        Record.Save(writer);
        _watch.Save(writer);
        writer.Write(plan.Tag);
    }

    /// <summary>
    /// Reads what was saved under any lead time. Under another, the orders stay and what they taught goes.
    /// </summary>
    public void Load(BinaryReader reader)
    {
        Book.Load(reader);
        Record.Load(reader);
        _watch = SlowdownWatch.Load(reader);
        if (reader.ReadUInt32() == plan.Tag)
        {
            return;
        }

        Forget();
        foreach (ref var entry in Book.Entries)
        {
            entry.Age = entry.IsLate ? entry.Age : (short)Math.Min(entry.Age, plan.Longest);
        }
    }

    private void Forget()
    {
        Record.Clear();
        _watch = default;
    }

    private (int Stray, double Chance) TakeAsPromised(Span<int> taken)
    {
        for (var index = 0; index < taken.Length; index++)
        {
            taken[index] = Book.Entries[index].Age == plan.Usual ? Book.Entries[index].Units : 0;
        }

        // Nothing is late, so all that the watch needs to know is what on time means.
        if (_watch.IsAtRest)
        {
            _watch.Expect(plan.Usual, chanceOfLate: 0, plan.Usual, orders: 0);
        }

        return (0, 1);
    }

    private (int Stray, double Chance) TakeLikeliest(int units, bool areOrdersKnown, Span<int> taken)
    {
        var outlook = Record.Outlook(stackalloc double[Record.RoomNeeded], Book.Entries);
        if (_watch.IsAtRest && IsPunctual)
        {
            _watch.Expect(plan.Usual, chanceOfLate: 0, plan.Usual, Record.Weight);
        }
        else if (_watch.IsAtRest)
        {
            _watch.Expect(outlook.Orders, Record.Weight);
        }

        Span<double> hazards = stackalloc double[taken.Length];
        for (var index = 0; index < hazards.Length; index++)
        {
            ref readonly var entry = ref Book.Entries[index];
            hazards[index] = _watch.Hazard(outlook.TableOf(in entry).Hazard(entry.Age), in entry);
        }

        var chanceOfStray =
            IsPunctual || !areOrdersKnown ? SupplierTuning.ChanceOfStray : SupplierTuning.ChanceOfStrayInDoubt;
        return units == 0
            ? (0, 1)
            : ReceiptMatch.Find(Book, hazards, (outlook.ChanceOfShort, chanceOfStray), units, taken);
    }

    // Until the book is believed, advice that is not due yet is still awaited, whatever comes.
    private int CountCandidates(bool isBookBelieved)
    {
        var count = Book.Entries.Length;
        while (
            !isBookBelieved && count > 0 && Book.Entries[count - 1].Age < plan.Usual && !Book.Entries[count - 1].IsRest
        )
        {
            count--;
        }

        return count;
    }

    private void Deliver(ref BookEntry entry, int units)
    {
        Record.AddDelivery(in entry, units);
        if (entry.IsRest)
        {
            entry.Weight *= 1 - ((float)units / entry.Units);
        }
        else
        {
            _watch.AddArrival(entry.Age, entry.IsLate);

            // The period's end makes it 0, so a rest that comes in the very next period has waited none.
            (entry.IsRest, entry.Age) = (true, -1);
        }

        entry.Units -= units;
    }

    // Orders from before the slowdown say nothing of the supplier as it now is.
    private void StartAfresh()
    {
        Record.StartAfresh(_watch.UsualAge, _watch.LateArrivals);
        foreach (ref var entry in Book.Entries)
        {
            entry.Weight = entry.Age > _watch.PeriodsAgo && !entry.IsRest ? 0 : entry.Weight;
        }
    }

    private void AgeUndated(int periods)
    {
        Book.UndatedAge = Book.Undated == 0 ? 0 : Book.UndatedAge + periods;
        if (Book.UndatedAge >= plan.Ages)
        {
            (Book.WrittenOff, Book.Undated, Book.UndatedAge) = (Book.WrittenOff + Book.Undated, 0, 0);
        }
    }
}
