namespace QcdMdp.Suppliers;

/// <summary>A supplier that has become slower, or has stopped.</summary>
/// <param name="PeriodsAgo">How long ago the first of the late orders was placed.</param>
/// <param name="LeadTimeBefore">The mean lead time until then.</param>
/// <param name="LeadTimeAfter">That of the late orders which have come. Null if none has.</param>
internal readonly record struct Slowdown(int PeriodsAgo, double LeadTimeBefore, double? LeadTimeAfter);
