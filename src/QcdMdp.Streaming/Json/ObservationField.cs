namespace QcdMdp.Streaming.Json;

/// <summary>The fields of an observation message, as flags so that a set of them is one number.</summary>
[Flags]
internal enum ObservationField
{
    None = 0,
    Key = 1 << 0,
    Step = 1 << 1,
    State = 1 << 2,
    Action = 1 << 3,
    NextState = 1 << 4,
    Time = 1 << 5,
    Reward = 1 << 6,
    OnOrder = 1 << 7,
    Demand = 1 << 8,
    Reset = 1 << 9,
    Id = 1 << 10,
    Waste = 1 << 11,
    Closed = 1 << 12,
    InStock = 1 << 13,
    Due = 1 << 14,
    LateSales = 1 << 15,
    Retire = 1 << 16,
    Drivers = 1 << 17,
    Ahead = 1 << 18,
    Ordered = 1 << 19,
    Allowed = 1 << 20,
    Fallback = 1 << 21,
    Explain = 1 << 22,
}
