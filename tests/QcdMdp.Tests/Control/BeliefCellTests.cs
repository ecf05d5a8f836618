using QcdMdp.Control;

namespace QcdMdp.Tests.Control;

public class BeliefCellTests
{
    // Each doubling of 1 + S has 32 cells of equal width: 1/32 from 1 to 2, 1/16 from 2 to 4, and 1/8 from 4 to 8.
    [Theory]
    [InlineData(0, 0, 1.0 / 64)]
    [InlineData(0.5, 16, 0.5 + (1.0 / 64))]
    [InlineData(1, 32, 1 + (1.0 / 32))]
    [InlineData(6.99, 95, 7 - (1.0 / 16))]
    public void A_statistic_falls_in_the_cell_worked_out_by_hand(double statistic, int cell, double middle) =>
        Assert.Equal((cell, middle), (BeliefCells.Of(statistic), BeliefCells.Middle(cell)));

    [Fact]
    public void Odds_of_nine_to_one_are_a_statistic_of_nine_over_the_prior() =>
        Assert.Equal(900, BeliefCells.StatisticAt(noChangeProbability: 0.1, changeProbability: 0.01), 1e-9);
}
