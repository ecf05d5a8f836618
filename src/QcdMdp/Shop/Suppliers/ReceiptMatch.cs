namespace QcdMdp.Suppliers;

/// <summary>
/// Finds the likeliest account of a period's receipts: some open orders in whole, and what is left over either as a
/// part of one more or as belonging to none.
/// </summary>
internal ref struct ReceiptMatch
{
    /// <summary>
    /// The orders likeliest to come are tried in all combinations, and the others alone. It is a limit on work.
    /// </summary>
    private const int MostCombined = 10;

    /// <summary>No order is quite sure to come, or not to.</summary>
    private const double LeastHazard = 1e-6;
    private const double MostHazard = 0.97;

    /// <summary>The chance that units are of no dated order while some of unknown date are awaited.</summary>
    private const double ChanceIfUndated = 0.5;

    private readonly ReadOnlySpan<BookEntry> _entries;
    private readonly double _chanceOfShort;
    private readonly double _strayDensity;
    private readonly double _undatedDensity;
    private readonly int _undated;
    private readonly ReadOnlySpan<double> _odds;
    private Span<int> _combined;
    private double _totalScore;
    private double _bestScore;
    private int _bestWhole;
    private int _bestAlone;
    private int _bestPart;

    private ReceiptMatch(OrderBook book, double chanceOfShort, double chanceOfStray, int received, Span<double> odds)
    {
        _entries = book.Entries[..odds.Length];
        _odds = odds;
        _undated = book.Undated;
        _chanceOfShort = chanceOfShort;
        _strayDensity = chanceOfStray / received;
        _undatedDensity = ChanceIfUndated / received;
        _bestAlone = -1;
        _bestPart = -1;
    }

    /// <param name="book">The open orders.</param>
    /// <param name="hazards">The chance to come now of each that may, from the oldest. It is overwritten.</param>
    /// <param name="chances">That a delivery is short, and that one belongs to no order.</param>
    /// <param name="received">The units that came.</param>
    /// <param name="taken">Receives those of each open order.</param>
    /// <returns>The units that belong to none, and the chance of so many units given that some came.</returns>
    public static (int Stray, double Chance) Find(
        OrderBook book,
        Span<double> hazards,
        (double Short, double Stray) chances,
        int received,
        Span<int> taken
    )
    {
        var oddsOfAny = 1.0;
        foreach (ref var hazard in hazards)
        {
            hazard = Math.Clamp(hazard, LeastHazard, MostHazard);
            hazard /= 1 - hazard;
            oddsOfAny *= 1 + hazard;
        }

        scoped var match = new ReceiptMatch(book, chances.Short, chances.Stray, received, hazards);
        match._combined = stackalloc int[Math.Min(MostCombined, hazards.Length)];
        var unitsOfLikeliest = match.ChooseLikeliest();
        var left = received <= book.Total ? match.TakeBacklog(received, unitsOfLikeliest, taken) : received;
        match.TryAlone(left, taken);
        match.TryCombinations(next: 0, whole: 0, left, score: 1);
        return (match.Apply(left, taken), match._totalScore / (oddsOfAny - 1 + chances.Stray));
    }

    // Returns their units.
    private readonly long ChooseLikeliest()
    {
        var units = 0L;
        for (var place = 0; place < _combined.Length; place++)
        {
            var best = -1;
            for (var index = 0; index < _entries.Length; index++)
            {
                best = (best < 0 || _odds[index] > _odds[best]) && !_combined[..place].Contains(index) ? index : best;
            }

            _combined[place] = best;
            units += _entries[best].Units;
        }

        return units;
    }

    // More than the likeliest can explain is a backlog that has come at once, from the oldest on.
    private readonly int TakeBacklog(int received, long unitsOfLikeliest, Span<int> taken)
    {
        var left = received;
        for (var index = 0; index < _entries.Length && left > unitsOfLikeliest; index++)
        {
            taken[index] = _combined.Contains(index) || _entries[index].Units > left ? 0 : _entries[index].Units;
            left -= taken[index];
        }

        return left;
    }

    private void TryAlone(int units, scoped ReadOnlySpan<int> taken)
    {
        for (var index = 0; index < _entries.Length; index++)
        {
            if (_entries[index].Units == units && taken[index] == 0)
            {
                Offer(_odds[index] * (1 - _chanceOfShort), whole: 0, alone: index, part: -1);
            }
        }
    }

    // The bits of whole say which of the combined orders have come in whole.
    private void TryCombinations(int next, int whole, int left, double score)
    {
        if (left == 0)
        {
            Offer(score, whole, alone: -1, part: -1);
            return;
        }

        Offer(score * (left <= _undated ? _undatedDensity : _strayDensity), whole, alone: -1, part: -1);
        for (var place = 0; place < _combined.Length; place++)
        {
            var (units, odds) = (_entries[_combined[place]].Units, _odds[_combined[place]]);
            if (units > left && (whole & (1 << place)) == 0)
            {
                Offer(score * odds * _chanceOfShort / units, whole, alone: -1, part: _combined[place]);
            }
            else if (units <= left && place >= next)
            {
                TryCombinations(place + 1, whole | (1 << place), left - units, score * odds * (1 - _chanceOfShort));
            }
        }
    }

    private void Offer(double score, int whole, int alone, int part)
    {
        _totalScore += alone < 0 || !_combined.Contains(alone) ? score : 0;
        if (score > _bestScore)
        {
            (_bestScore, _bestWhole, _bestAlone, _bestPart) = (score, whole, alone, part);
        }
    }

    private readonly int Apply(int left, Span<int> taken)
    {
        for (var index = 0; index < _entries.Length; index++)
        {
            var place = _combined.IndexOf(index);
            if (index == _bestAlone || (place >= 0 && (_bestWhole & (1 << place)) != 0))
            {
                taken[index] = _entries[index].Units;
                left -= taken[index];
            }
        }

        if (_bestPart < 0)
        {
            return left;
        }

        taken[_bestPart] = left;
        return 0;
    }
}
