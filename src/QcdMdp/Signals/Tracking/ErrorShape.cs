using MathNet.Numerics.Distributions;
using static QcdMdp.Tracking.SignalTuning.Errors;

namespace QcdMdp.Tracking;

/// <summary>
/// How a signal departs from the forecast of its level, in that forecast's deviations. It need not do so as sales do:
/// it may be bursty, or only ever on or off, and one error may carry over into the next.
/// </summary>
internal sealed class ErrorShape
{
    // What was new in each of the latest errors.
    private readonly SortedWindow _surprises = new(Window);

    // Discounted sums over errors: of their squares, and of their products with the next and with the level's move.
    private double _squares = AssumedSteps;
    private double _withNext;
    private double _withMove;

    public ErrorShape()
    {
        for (var rank = 0; rank < AssumedSteps; rank++)
        {
            _surprises.Add(Normal.InvCDF(0, 1, (rank + 0.5) / AssumedSteps));
        }
    }

    /// <summary>The last error.</summary>
    public double Last { get; private set; }

    /// <summary>The share of an error that is in the next one too.</summary>
    public double Carry => Math.Clamp(_withNext / _squares, -MostCarry, MostCarry);

    /// <summary>The share of an error by which the level then moves.</summary>
    public double Gain => Math.Clamp(_withMove / _squares, 0, 1);

    /// <summary>How many steps say as much about the level as one independent step would.</summary>
    public double StepsPerEvidence
    {
        get
        {
            var correlation = Math.Clamp(Carry + Gain, 0, MostCarry);
            return (1 + correlation) / (1 - correlation);
        }
    }

    /// <param name="error">A step's error.</param>
    /// <param name="move">How far the level moved after it.</param>
    public void Learn(double error, double move)
    {
        var counted = Math.Clamp(error, -MostDeviations, MostDeviations);
        var countedMove = error == counted ? move : move * counted / error;
        _surprises.Add(counted - (Carry * Last));
        _squares += (counted * counted) + ((LeastSquares - _squares) / Memory);
        _withNext += (counted * Last) - (_withNext / Memory);
        _withMove += (counted * countedMove) - (_withMove / Memory);
        Last = counted;
    }

    /// <summary>Splits the surprises into equal shares by size, and writes the mean of each.</summary>
    public void WriteShares(Span<double> means)
    {
        var sorted = _surprises.Sorted;
        for (var share = 0; share < means.Length; share++)
        {
            var first = share * sorted.Length / means.Length;
            var end = Math.Max(first + 1, (share + 1) * sorted.Length / means.Length);
            means[share] = Sums.Of(sorted[first..end]) / (end - first);
        }
    }

    public void Save(BinaryWriter writer)
    {
        _surprises.Save(writer);
        writer.WriteEach([_squares, _withNext, _withMove, Last]);
    }

    public void Load(BinaryReader reader)
    {
        _surprises.Load(reader);
        _squares = reader.ReadDouble();
        _withNext = reader.ReadDouble();
        _withMove = reader.ReadDouble();
        Last = reader.ReadDouble();
    }
}
