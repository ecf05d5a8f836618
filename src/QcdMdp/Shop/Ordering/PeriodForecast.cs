namespace QcdMdp.Ordering;

/// <summary>One of the periods that an order covers.</summary>
/// <param name="Date">Its first day, if the history has dates.</param>
/// <param name="Mean">The demand to expect.</param>
/// <param name="Effect">What drivers, holidays and the calendar multiply that by. 0 if it is closed.</param>
public sealed record PeriodForecast(DateOnly? Date, double Mean, double Effect);
