using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace QcdMdp.Fitting;

/// <summary>Weighted least squares, with each coefficient pulled towards an assumed value.</summary>
/// <param name="terms">The number of coefficients.</param>
internal sealed class RidgeRegression(int terms)
{
    // The normal equations: the sums of w x xᵀ, row by row, and of w x y.
    private readonly double[] _squares = new double[terms * terms];
    private readonly double[] _products = new double[terms];

    /// <param name="values">The value of each term.</param>
    /// <param name="outcome">What they are to explain.</param>
    /// <param name="weight">1 over its variance.</param>
    public void Add(ReadOnlySpan<double> values, double outcome, double weight)
    {
        for (var row = 0; row < terms; row++)
        {
            var weighted = weight * values[row];
            _products[row] += weighted * outcome;
            for (var column = 0; weighted != 0 && column < terms; column++)
            {
                _squares[(row * terms) + column] += weighted * values[column];
            }
        }
    }

    public void Add(RidgeRegression other)
    {
        TensorPrimitives.Add(_squares, other._squares, _squares);
        TensorPrimitives.Add(_products, other._products, _products);
    }

    /// <param name="assumed">Each coefficient, as it is before any evidence.</param>
    /// <param name="precisions">1 over the variance of each of those.</param>
    public double[] Solve(double[] assumed, double[] precisions)
    {
        var squares = Matrix<double>.Build.Dense(terms, terms, (row, column) =>
            _squares[(row * terms) + column] + (row == column ? precisions[row] : 0)
        );
        var products = Vector<double>.Build.Dense(terms, row => _products[row] + (precisions[row] * assumed[row]));
        double[] solution = [.. squares.LU().Solve(products)];

        // Sums that differ by very many orders of size can lose the precisions in rounding.
        return solution.All(double.IsFinite) ? solution : assumed;
    }
}
