namespace QcdMdp.Suppliers;

/// <summary>
/// Whether a plant that does not report its orders follows the advice, going by the sizes of its deliveries.
/// </summary>
/// <remarks>
/// It sums, in nats, how much likelier each size was as that of advised orders than as a draw from the plant's usual
/// sizes. So a match among many open orders of like size counts for nothing.
/// </remarks>
internal struct AdviceTrust
{
    private const float Needed = 10;
    private const float Most = 24;

    // One delivery may be a coincidence, or may have been put down to the wrong order.
    private const double MostGained = 2;
    private const double MostLost = 3;

    // So that trust lapses if deliveries stop.
    private const double LostIfLate = 0.1;

    // A run of mistaken matches can use up the evidence. So many periods outlast it.
    private const int Grace = 60;

    // The weight of the latest delivery in the usual size and its variance.
    private const float Gain = 0.1f;

    // Sizes that have never varied are still whole numbers, so no one of them has a chance above 1.
    private const double LeastVariance = 1 / (2 * Math.PI);

    private float _evidence;
    private float _meanSize;
    private float _sizeVariance;
    private byte _periodsSinceNone;
    private byte _periodsOfGrace;

    /// <summary>True from when the evidence is enough until none is left.</summary>
    public readonly bool IsFollowed => _periodsOfGrace == Grace;

    /// <summary>True if it has been followed of late, so that what was learned since is no mistake.</summary>
    public readonly bool WasFollowedLately => _periodsOfGrace > 0;

    /// <summary>How long ago there was no evidence. Advice from before then may never have been ordered.</summary>
    public readonly int PeriodsSinceNone => _periodsSinceNone;

    public static AdviceTrust Load(BinaryReader reader) =>
        new()
        {
            _evidence = reader.ReadSingle(),
            _meanSize = reader.ReadSingle(),
            _sizeVariance = reader.ReadSingle(),
            _periodsSinceNone = reader.ReadByte(),
            _periodsOfGrace = reader.ReadByte(),
        };

    /// <param name="units">What came.</param>
    /// <param name="chanceIfFollowed">The chance of that size if it is of advised orders.</param>
    public void AddDelivery(int units, double chanceIfFollowed)
    {
        var gap = units - _meanSize;
        _sizeVariance = _meanSize == 0 ? units : _sizeVariance + (Gain * ((gap * gap) - _sizeVariance));
        _meanSize = _meanSize == 0 ? units : _meanSize + (Gain * gap);

        var variance = LeastVariance + _sizeVariance;
        var chanceIfOwn = Math.Exp(-gap * gap / (2 * variance)) / Math.Sqrt(2 * Math.PI * variance);
        Add(chanceIfOwn > 0 ? Math.Clamp(Math.Log(chanceIfFollowed / chanceIfOwn), -MostLost, MostGained) : 0);
    }

    public void EndPeriod(int ordersNewlyLate)
    {
        Add(-LostIfLate * ordersNewlyLate);
        _periodsSinceNone = (byte)(_evidence == 0 ? 0 : Math.Min(_periodsSinceNone + 1, byte.MaxValue));
        var isFollowed = IsFollowed ? _evidence > 0 : _evidence >= Needed;
        _periodsOfGrace = (byte)(isFollowed ? Grace : Math.Max(0, _periodsOfGrace - 1));
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(_evidence);
        writer.Write(_meanSize);
        writer.Write(_sizeVariance);
        writer.Write([_periodsSinceNone, _periodsOfGrace]);
    }

    private void Add(double evidence) => _evidence = (float)Math.Clamp(_evidence + evidence, 0, Most);
}
