namespace QcdMdp.Calendars;

/// <summary>The size of an effect, and its standard error.</summary>
internal readonly record struct Estimate(double Size, double Error)
{
    public double Variance => Error * Error;
}
