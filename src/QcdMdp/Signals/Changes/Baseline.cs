using static QcdMdp.Changes.ChangeTuning.Baselines;

namespace QcdMdp.Changes;

/// <summary>
/// Where a series is expected since its last change: a line by discounted least squares. It keeps the slope that it
/// began with, for as far as the values do not speak for another.
/// </summary>
/// <param name="firstSlope">That slope, for each step.</param>
internal sealed class Baseline(double firstSlope)
{
    // Welford's sums. Times count from now, and values have the first slope taken out up to now.
    private double _weight;
    private double _meanTime;
    private double _meanValue;
    private double _timeSquares;
    private double _products;
    private double _ownSlope;

    public double Slope => firstSlope + _ownSlope;

    /// <summary>The expected value now.</summary>
    public double Level => _meanValue - (_ownSlope * _meanTime);

    /// <summary>How much wider than the noise an error is, since the level is only an estimate.</summary>
    public double Widening => Math.Sqrt(1 + (1 / _weight));

    public void Advance(double steps)
    {
        _meanTime -= steps;
        _meanValue += firstSlope * steps;
    }

    /// <param name="value">The value now.</param>
    /// <param name="deviation">That of independent noise which would leave a slope as uncertain.</param>
    public void Learn(double value, double deviation)
    {
        const double Kept = 1 - (1 / Memory);
        _weight = (Kept * _weight) + 1;
        var timeGap = -_meanTime;
        _meanTime += timeGap / _weight;
        _meanValue += (value - _meanValue) / _weight;
        _timeSquares = (Kept * _timeSquares) - (timeGap * _meanTime);
        _products = (Kept * _products) + (timeGap * (value - _meanValue));
        if (_products != 0)
        {
            var doubt = HalfBelievedErrors * deviation * Math.Sqrt(_timeSquares) / _products;
            _ownSlope = _products / _timeSquares / (1 + Math.Pow(doubt, 4));
        }
    }
}
