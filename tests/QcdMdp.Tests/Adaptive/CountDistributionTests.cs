using System.Runtime.Intrinsics;
using QcdMdp.Forecasting;
using QcdMdp.Inventory;

namespace QcdMdp.Tests.Adaptive;

public class CountDistributionTests
{
    [Theory]
    [InlineData(0.3, 2, 1, 1e-6)]
    [InlineData(6, 3, 11, 1e-6)]
    [InlineData(400, 9, 470, 0.05)]
    public void Closed_forms_agree_with_sums_over_the_negative_binomial(
        double mean,
        double dispersion,
        int stock,
        double tolerance
    )
    {
        var forecast = new CountDistribution(mean, dispersion);
        var demand = Demand.NegativeBinomial(mean, mean * dispersion);
        double SumOverTail(Func<int, double> term) =>
            Enumerable.Range(stock, 3000).Sum(units => term(units) * Math.Exp(demand.LogProbability(units)));

        var tail = SumOverTail(_ => 1);
        var loss = SumOverTail(units => units - stock);
        var tailMean = SumOverTail(units => units) / tail;
        var tailVariance = SumOverTail(units => (units - tailMean) * (units - tailMean)) / tail;

        Assert.Equal(1, forecast.Tail(stock) / tail, tolerance);
        Assert.Equal(1, forecast.Loss(stock) / loss, tolerance);
        Assert.Equal(1, forecast.AtLeast(stock).Demand.Mean / tailMean, tolerance);
        Assert.Equal(1, forecast.AtLeast(stock).Demand.Variance / tailVariance, 2 * tolerance);
        Assert.Equal(
            1,
            CountDistribution.RoughChances(stock, Vector256.Create(mean), Vector256.Create(mean * dispersion))[0]
                / Math.Exp(demand.LogProbability(stock)),
            0.02
        );
    }
}
