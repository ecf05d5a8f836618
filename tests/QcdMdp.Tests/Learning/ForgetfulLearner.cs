namespace QcdMdp.Tests.Learning;

/// <summary>
/// The rival: it keeps fading counts, which start as the first regime, and solves again every ten steps.
/// </summary>
internal sealed class ForgetfulLearner
{
    private readonly Plant _plant;
    private readonly double _keep;
    private readonly double _exploring;
    private readonly Random _random;
    private readonly double[][][] _counts;
    private readonly double[] _values;
    private int[] _policy;

    /// <param name="plant">The plant.</param>
    /// <param name="keep">What a row's counts are multiplied by at each visit.</param>
    /// <param name="exploring">The share of its actions that are random.</param>
    /// <param name="seed">For those.</param>
    public ForgetfulLearner(Plant plant, double keep, double exploring, int seed)
    {
        _plant = plant;
        _keep = keep;
        _exploring = exploring;
        _random = new Random(seed);
        _counts = Scaled(plant.Transitions[0], _ => 1 / (1 - keep));
        _values = new double[plant.States];
        _policy = plant.Solve(plant.Transitions[0], _values, sweeps: 200);
    }

    public static IEnumerable<(double Keep, double Exploring)> Settings =>
        new[] { 0.8, 0.93, 0.98 }.SelectMany(keep => new[] { (keep, 0.0), (keep, 0.05) });

    public int Act(Observation last)
    {
        if (last is { Action: { } action, NextState: { } next })
        {
            var row = _counts[action][last.State];
            for (var state = 0; state < row.Length; state++)
            {
                row[state] = (_keep * row[state]) + (state == next ? 1 : 0);
            }
        }

        if (last.Step % 10 == 9)
        {
            _policy = _plant.Solve(Scaled(_counts, row => 1 / row.Sum()), _values, sweeps: 10);
        }

        return _random.NextDouble() < _exploring ? _random.Next(_plant.Actions) : _policy[last.NextState ?? last.State];
    }

    private static double[][][] Scaled(double[][][] tables, Func<double[], double> factorOf) =>
        Array.ConvertAll(tables, rows => Array.ConvertAll(rows, row => Times(row, factorOf(row))));

    private static double[] Times(double[] row, double factor) => Array.ConvertAll(row, entry => entry * factor);
}
