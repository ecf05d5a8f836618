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
        var law = Demand.NegativeBinomial(mean, mean * dispersion);
        double Beyond(Func<int, double> term) =>
            Enumerable.Range(stock, 3000).Sum(k => term(k) * Math.Exp(law.LogProbability(k)));
        var tail = Beyond(_ => 1);
        var expected = Beyond(k => k) / Beyond(_ => 1);

        Assert.Equal(1, forecast.Tail(stock) / tail, tolerance);
        Assert.Equal(1, forecast.Loss(stock) / Beyond(k => k - stock), tolerance);
        Assert.Equal(1, forecast.AtLeast(stock).Mean / expected, tolerance);
        Assert.Equal(
            1,
            forecast.AtLeast(stock).Variance / (Beyond(k => (k - expected) * (k - expected)) / tail),
            2 * tolerance
        );
        Assert.Equal(stock, forecast.Quantile(1 - tail + 1e-6), stock * tolerance / 10);
    }
}
