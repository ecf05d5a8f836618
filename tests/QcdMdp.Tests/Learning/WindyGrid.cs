using QcdMdp.Control;
using QcdMdp.Models;

namespace QcdMdp.Tests.Learning;

/// <summary>
/// A robot on a square grid. Each step costs 1, a fall 100 more, and the goal pays 100. After either it starts again.
/// </summary>
/// <param name="Side">The cells along a side.</param>
/// <param name="Layout">A cliff along the bottom, a wall with two doors, pits here and there, or an open floor.</param>
/// <param name="Pushes">True if a gust moves it after its own move, and false if in place of that.</param>
internal sealed record WindyGrid(int Side, string Layout, bool Pushes)
{
    public const double Discount = 0.99;
    private const double Slip = 0.04;

    // North, east, south and west.
    private static readonly (int X, int Y)[] Moves = [(0, 1), (1, 0), (0, -1), (-1, 0)];

    private int Goal => Layout == "cliff" ? Side - 1 : (Side * Side) - 1;

    public FiniteMdp Mdp(Wind wind) =>
        new(
            [.. Enumerable.Range(0, Side * Side).Select(cell => $"{cell % Side},{cell / Side}")],
            ["north", "east", "south", "west"],
            (cell, action) => Outcomes(cell, action, wind),
            (cell, _) => CostIn(cell)
        );

    public Scenario Unknown(Wind first) =>
        new()
        {
            Discount = Discount,
            Regimes = [new("calm", Mdp(first))],
            Controller = new() { Type = ControllerType.Adaptive },
        };

    /// <summary>By value iteration.</summary>
    public int[] Optimum(Wind wind)
    {
        var values = new double[Side * Side];
        var rows = values
            .Select((_, cell) => Moves.Select((_, action) => Outcomes(cell, action, wind).ToArray()).ToArray())
            .ToArray();
        (double Cost, int Action) Best(int cell) =>
            rows[cell]
                .Select((row, action) => (row.Sum(outcome => outcome.Chance * values[outcome.Next]), action))
                .Min();
        for (var sweep = 0; sweep < 400; sweep++)
        {
            values = [.. values.Select((_, cell) => CostIn(cell) + (Discount * Best(cell).Cost))];
        }

        return [.. values.Select((_, cell) => Best(cell).Action)];
    }

    /// <summary>The cost and the falls of the steps after the wind has changed.</summary>
    public (double Cost, int Falls) Run(
        Wind first,
        Wind second,
        int changeAt,
        int steps,
        int seed,
        Func<Observation, int> policy
    )
    {
        var random = new Random(seed);
        var last = Observation.Request("robot", step: 0, state: 0);
        var (cost, falls) = (0.0, 0);
        for (var step = 1; step < changeAt + steps; step++)
        {
            var (cell, action, left) = (last.NextState ?? last.State, policy(last), random.NextDouble());
            var next = Outcomes(cell, action, step < changeAt ? first : second)
                .First(outcome => (left -= outcome.Chance) < 1e-12)
                .Next;
            last = new Observation("robot", step, cell, action, next);
            cost += step < changeAt ? 0 : CostIn(cell);
            falls += step >= changeAt && IsPit(cell) ? 1 : 0;
        }

        return (cost, falls);
    }

    private double CostIn(int cell) =>
        cell == Goal ? -100
        : IsPit(cell) ? 101
        : 1;

    private bool IsPit(int cell) =>
        cell != 0
        && cell != Goal
        && Layout switch
        {
            "cliff" => cell < Side - 1 && cell > 4,
            "pits" => cell % Side % 4 == 2 && cell / Side % 3 == 1,
            _ => false,
        };

    private bool IsWall(int x, int y) =>
        x < 0 || y < 0 || x >= Side || y >= Side || (Layout == "doors" && x == Side / 2 && y != 3 && y != Side - 4);

    private int Moved(int cell, int direction)
    {
        var (x, y) = ((cell % Side) + Moves[direction].X, (cell / Side) + Moves[direction].Y);
        return IsWall(x, y) ? cell : (y * Side) + x;
    }

    private IEnumerable<(int Next, double Chance)> Outcomes(int cell, int action, Wind wind)
    {
        if (cell == Goal || IsPit(cell))
        {
            return [(0, 1)];
        }

        return from direction in Enumerable.Range(0, Moves.Length)
            let chance = (Slip / Moves.Length) + (direction == action ? 1 - Slip : 0)
            let moved = Moved(cell, direction)
            let blown = Pushes && (moved == Goal || IsPit(moved)) ? moved : Moved(Pushes ? moved : cell, wind.Direction)
            from outcome in new[] { (moved, chance * (1 - wind.Chance)), (blown, chance * wind.Chance) }
            select outcome;
    }

    internal readonly record struct Wind(int Direction, double Chance);
}
