using System.Numerics.Tensors;

namespace QcdMdp.Planning;

/// <summary>
/// Solves x = b + Mx for a substochastic M known only by its products, with restarted GMRES. A Markov chain has few slow modes, so
/// this takes tens of products where substitution takes thousands, and no matrix is ever formed.
/// </summary>
internal static class LinearSystem
{
    private const int MaxCycles = 60;

    /// <summary>Writes Mx to its second argument.</summary>
    public delegate void Product(double[] x, double[] result);

    /// <summary>Improves <paramref name="x"/> until the residual is below <paramref name="tolerance"/> × |b|, or rounding error.</summary>
    /// <returns>False if it got no further before that.</returns>
    public static bool Solve(Product multiply, double[] b, double[] x, double tolerance = 1e-13)
    {
        var n = b.Length;
        var basis = new double[Math.Min(n, Math.Clamp(4_000_000 / n, 20, 200)) + 1][];
        var residual = basis[0] = new double[n];
        var previous = double.PositiveInfinity;
        for (var cycle = 0; ; cycle++)
        {
            multiply(x, residual);
            TensorPrimitives.Add(residual, b, residual);
            TensorPrimitives.Subtract(residual, x, residual);
            var size = TensorPrimitives.Norm<double>(residual);
            var scale = TensorPrimitives.Norm<double>(b);
            var enough = (tolerance * scale) + (4e-15 * TensorPrimitives.Norm<double>(x));
            if (size <= enough)
            {
                return size <= 1e-3 * scale || size == 0;
            }
            if (cycle == MaxCycles || !(size < 0.999 * previous))
            {
                return size <= 1e-6 * scale;
            }
            previous = size;
            TensorPrimitives.Divide(residual, size, residual);
            Cycle(multiply, basis, size, enough / 2, x);
        }
    }

    private static void Cycle(Product multiply, double[][] basis, double size, double enough, double[] x)
    {
        var columns = new List<double[]>();
        var rotations = new List<(double Cos, double Sin)>();
        var target = new double[basis.Length];
        target[0] = size;
        for (var k = 0; k + 1 < basis.Length && Math.Abs(target[k]) > enough; k++)
        {
            var next = basis[k + 1] ??= new double[x.Length];
            multiply(basis[k], next);
            TensorPrimitives.Subtract(basis[k], next, next);
            var column = new double[k + 1];
            for (var i = 0; i <= k; i++)
            {
                column[i] = TensorPrimitives.Dot<double>(next, basis[i]);
                TensorPrimitives.MultiplyAdd(basis[i], -column[i], next, next);
            }

            // Givens rotations keep the least-squares problem triangular.
            var rest = TensorPrimitives.Norm<double>(next);
            foreach (var (i, (cos, sin)) in rotations.Index())
            {
                (column[i], column[i + 1]) = (
                    (cos * column[i]) + (sin * column[i + 1]),
                    (cos * column[i + 1]) - (sin * column[i])
                );
            }
            var length = double.Hypot(column[k], rest);
            if (length < 1e-15)
            {
                break;
            }
            rotations.Add((column[k] / length, rest / length));
            (target[k], target[k + 1], column[k]) = (
                target[k] * column[k] / length,
                -target[k] * rest / length,
                length
            );
            columns.Add(column);
            if (rest < 1e-15)
            {
                break;
            }
            TensorPrimitives.Divide(next, rest, next);
        }

        for (var k = columns.Count - 1; k >= 0; k--)
        {
            var weight = target[k] / columns[k][k];
            for (var i = 0; i < k; i++)
            {
                target[i] -= weight * columns[k][i];
            }
            TensorPrimitives.MultiplyAdd(basis[k], weight, x, x);
        }
    }
}
