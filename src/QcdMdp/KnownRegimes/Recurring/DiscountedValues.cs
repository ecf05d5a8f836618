using System.Numerics.Tensors;

namespace QcdMdp.Recurring;

/// <summary>
/// Costs-to-go that are found by repeating a discounted backup, with MacQueen's bounds on where that would end: within
/// β / (1 − β) times the least and the greatest change of the last sweep.
/// </summary>
internal sealed class DiscountedValues(int count, double discount)
{
    private readonly double _horizon = discount / (1 - discount);
    private double[] _spare = new double[count];

    /// <summary>Writes the backup of <paramref name="values"/> to <paramref name="next"/>.</summary>
    public delegate void Backup(double[] values, double[] next);

    /// <summary>In the middle of the bounds.</summary>
    public double[] Values { get; private set; } = new double[count];

    /// <summary>No value is further than this from the fixed point of the last backup used.</summary>
    public double Error { get; private set; } = double.PositiveInfinity;

    /// <summary>
    /// Sweeps until the error is within a share of the least value's size, or the sweeps are used up.
    /// </summary>
    /// <returns>True if it is within that share.</returns>
    public bool Sweep(Backup backup, int maxSweeps, double tolerance)
    {
        for (var sweep = 0; sweep < maxSweeps; sweep++)
        {
            var next = _spare;
            backup(Values, next);

            // The old values are finished with, so their array takes the changes.
            _spare = Values;
            TensorPrimitives.Subtract(next, _spare, _spare);
            var least = TensorPrimitives.Min<double>(_spare);
            var greatest = TensorPrimitives.Max<double>(_spare);
            TensorPrimitives.Add(next, _horizon * (greatest + least) / 2, next);
            Values = next;
            Error = _horizon * (greatest - least) / 2;
            if (Error <= tolerance * Math.Abs(next[0]))
            {
                return true;
            }
        }

        return false;
    }
}
