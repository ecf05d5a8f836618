using QcdMdp.Adaptive;
using QcdMdp.Inventory;

namespace QcdMdp.Tests.Adaptive;

public class ForecastTests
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
        var forecast = new Forecast(mean, dispersion);
        var demand = Demand.NegativeBinomial(mean, mean * dispersion);
        double SumOverTail(Func<int, double> term) =>
            Enumerable.Range(stock, 3000).Sum(units => term(units) * Math.Exp(demand.LogProbability(units)));

        var tail = SumOverTail(_ => 1);
        var loss = SumOverTail(units => units - stock);
        var tailMean = SumOverTail(units => units) / tail;
        var tailVariance = SumOverTail(units => (units - tailMean) * (units - tailMean)) / tail;

        Assert.Equal(1, forecast.Tail(stock) / tail, tolerance);
        Assert.Equal(1, forecast.Loss(stock) / loss, tolerance);
        Assert.Equal(1, forecast.AtLeast(stock).Mean / tailMean, tolerance);
        Assert.Equal(1, forecast.AtLeast(stock).Variance / tailVariance, 2 * tolerance);
        Assert.Equal(stock, forecast.Quantile(1 - tail + 1e-6), stock * tolerance / 10);
    }
}
