using System.Numerics.Tensors;

namespace QcdMdp.Planning;

/// <summary>
/// Solves x = b + Mx for a substochastic M known only by its products, with restarted GMRES. A Markov chain has few
/// slow modes, so this takes tens of products where substitution takes thousands, and no matrix is ever formed.
/// </summary>
internal static class LinearSystem
{
    // The limits below are working choices for double precision, not derived.

    /// <summary>The residual aimed at unless the caller needs less, as a share of |b|.</summary>
    private const double DefaultTolerance = 1e-13;

    /// <summary>The residual that rounding alone leaves, as a share of |x|: about twenty times a double's.</summary>
    private const double RoundingResidual = 4e-15;

    /// <summary>A residual that is mere rounding but above this share of |b| means that x has blown up.</summary>
    private const double MaxResidualAtRounding = 1e-3;

    /// <summary>A search that gives up still counts as solved with a residual below this share of |b|.</summary>
    private const double MaxResidualOnGivingUp = 1e-6;

    /// <summary>A cycle that leaves more than this share of the residual has stalled.</summary>
    private const double StalledShare = 0.999;

    private const int MaxCycles = 60;

    // A cycle keeps one basis vector for each step: as many as fit in 32 MB, within these limits.
    private const int BasisEntries = 4_000_000;
    private const int MinCycleSteps = 20;
    private const int MaxCycleSteps = 200;

    /// <summary>Beside the unit vectors of the basis, a length below this is rounding error.</summary>
    private const double NegligibleLength = 1e-15;

    /// <summary>Writes Mx to its second argument.</summary>
    public delegate void Product(double[] x, double[] result);

    /// <summary>
    /// Improves <paramref name="x"/> until the residual is below <paramref name="tolerance"/> × |b|, or is rounding
    /// error, or stops falling.
    /// </summary>
    /// <returns>Whether the result is accurate enough to use.</returns>
    public static bool Solve(Product multiply, double[] b, double[] x, double tolerance = DefaultTolerance)
    {
        var unknowns = b.Length;
        var cycleSteps = Math.Min(unknowns, Math.Clamp(BasisEntries / unknowns, MinCycleSteps, MaxCycleSteps));
        var residual = new double[unknowns];

        // The first vector is the residual, once normalised. The others are made as they are needed.
        var basis = new double[cycleSteps + 1][];
        basis[0] = residual;

        var normOfB = TensorPrimitives.Norm<double>(b);
        var previousNorm = double.PositiveInfinity;
        for (var cycle = 0; ; cycle++)
        {
            multiply(x, residual);
            TensorPrimitives.Add(residual, b, residual);
            TensorPrimitives.Subtract(residual, x, residual);
            var residualNorm = TensorPrimitives.Norm<double>(residual);
            var wantedNorm = (tolerance * normOfB) + (RoundingResidual * TensorPrimitives.Norm<double>(x));
            if (residualNorm <= wantedNorm)
            {
                return residualNorm <= MaxResidualAtRounding * normOfB || residualNorm == 0;
            }

            // False for NaN too.
            var isFalling = residualNorm < StalledShare * previousNorm;
            if (cycle == MaxCycles || !isFalling)
            {
                return residualNorm <= MaxResidualOnGivingUp * normOfB;
            }

            previousNorm = residualNorm;
            TensorPrimitives.Divide(residual, residualNorm, residual);

            // A cycle only estimates its residual, so it aims at half of what is wanted.
            RunCycle(multiply, basis, residualNorm, wantedNorm / 2, x);
        }
    }

    /// <summary>
    /// Grows an orthonormal basis by products with I − M, and adds to x the combination that leaves the least residual.
    /// </summary>
    private static void RunCycle(Product multiply, double[][] basis, double residualNorm, double wantedNorm, double[] x)
    {
        // Givens rotations keep the least-squares problem triangular. After k steps, entry k of its right-hand side is
        // the residual that would remain.
        var triangle = new List<double[]>();
        var rotations = new List<(double Cos, double Sin)>();
        var rightSide = new double[basis.Length];
        rightSide[0] = residualNorm;
        for (var k = 0; k + 1 < basis.Length && Math.Abs(rightSide[k]) > wantedNorm; k++)
        {
            basis[k + 1] ??= new double[x.Length];
            var next = basis[k + 1];
            multiply(basis[k], next);
            TensorPrimitives.Subtract(basis[k], next, next);
            var column = Orthogonalise(next, basis.AsSpan(0, k + 1));
            var remainder = TensorPrimitives.Norm<double>(next);
            Rotate(column, rotations);

            // A new rotation folds the remainder, which would lie below the diagonal, into the diagonal.
            var diagonal = double.Hypot(column[k], remainder);
            if (diagonal < NegligibleLength)
            {
                break;
            }

            rotations.Add((column[k] / diagonal, remainder / diagonal));
            rightSide[k + 1] = -rightSide[k] * remainder / diagonal;
            rightSide[k] = rightSide[k] * column[k] / diagonal;
            column[k] = diagonal;
            triangle.Add(column);
            if (remainder < NegligibleLength)
            {
                break;
            }

            TensorPrimitives.Divide(next, remainder, next);
        }

        AddSolution(triangle, rightSide, basis, x);
    }

    /// <summary>Modified Gram-Schmidt: removes a vector's parts along the basis, and returns their sizes.</summary>
    private static double[] Orthogonalise(double[] vector, ReadOnlySpan<double[]> basis)
    {
        var parts = new double[basis.Length];
        for (var i = 0; i < basis.Length; i++)
        {
            parts[i] = TensorPrimitives.Dot<double>(vector, basis[i]);
            TensorPrimitives.MultiplyAdd(basis[i], -parts[i], vector, vector);
        }

        return parts;
    }

    private static void Rotate(double[] column, List<(double Cos, double Sin)> rotations)
    {
        for (var i = 0; i < rotations.Count; i++)
        {
            var (cos, sin) = rotations[i];
            var upper = column[i];
            var lower = column[i + 1];
            column[i] = (cos * upper) + (sin * lower);
            column[i + 1] = (cos * lower) - (sin * upper);
        }
    }

    /// <summary>Back-substitution, on a triangle held by columns, gives the weight of each basis vector.</summary>
    private static void AddSolution(List<double[]> triangle, double[] rightSide, double[][] basis, double[] x)
    {
        for (var k = triangle.Count - 1; k >= 0; k--)
        {
            var column = triangle[k];
            var weight = rightSide[k] / column[k];
            for (var i = 0; i < k; i++)
            {
                rightSide[i] -= weight * column[i];
            }

            TensorPrimitives.MultiplyAdd(basis[k], weight, x, x);
        }
    }
}
