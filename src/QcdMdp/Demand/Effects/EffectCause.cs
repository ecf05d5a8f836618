namespace QcdMdp.Effects;

/// <summary>The kinds of thing that are known ahead.</summary>
internal enum CauseKind
{
    Driver,
    Price,
    Occasion,
    Planner,
    Closure,
}

/// <summary>One thing that moves a period's demand.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Name">That of the driver or the feast.</param>
/// <param name="Factor">What it multiplies demand by.</param>
/// <param name="Distance">For a driver: how far it is from the usual.</param>
internal readonly record struct EffectCause(CauseKind Kind, string Name, double Factor, double Distance = 0);
