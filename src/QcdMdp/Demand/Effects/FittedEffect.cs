using QcdMdp.Calendars;

namespace QcdMdp.Effects;

/// <summary>What a fit has found of one driver, for one key.</summary>
internal readonly struct FittedEffect(LearnedDriver driver, string key)
{
    /// <summary>
    /// A rise may be inflation, which moves nothing. Where the log has not shown that, its effect is this far in doubt.
    /// </summary>
    private const double DoubtOfRise = 0.7;

    private readonly Estimate _effect = driver.Effect.On(key);
    private readonly Estimate? _ofRise = driver.OfRise?.On(key);
    private readonly (double First, double Last) _usualPrices = driver.UsualPrices.GetValueOrDefault(key);

    public Estimate At(double distance)
    {
        if (distance < 0 || _ofRise is not { } rise)
        {
            return _effect;
        }

        return new Estimate(
            _effect.Size + rise.Size,
            rise.Size == 0 ? DoubtOfRise * Math.Abs(_effect.Size) : rise.Error
        );
    }

    /// <summary>The one to start from.</summary>
    /// <param name="isReplay">True for a key that begins within the log.</param>
    public UsualPrice UsualPrice(bool isReplay) => new(isReplay ? _usualPrices.First : _usualPrices.Last);
}
