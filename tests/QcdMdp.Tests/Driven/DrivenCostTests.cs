namespace QcdMdp.Tests.Driven;

/// <summary>
/// An untuned driven plant beside a tuned rule, and beside the optimum that is told the signal's law.
/// </summary>
public class DrivenCostTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("taxi", 4.52)]
    [InlineData("requests", 7.54)]
    public void On_real_traffic_it_costs_a_tenth_less_than_the_tuned_autoscaler(string trace, double rivalsCost)
    {
        var loads = Autoscaler.RealLoads(trace);
        var controller = Autoscaler.Plant.CreateController();

        var cost = Autoscaler.Cost(loads, (pool, load) => controller.Next(pool with { Use = 0 }, load).Action).Second;

        output.WriteLine($"{cost / rivalsCost:F3}");
        Assert.Equal(rivalsCost, Autoscaler.CostOfTunedRival(loads), tolerance: 0.02);
        Assert.InRange(cost / rivalsCost, 0, 0.9);
    }

    [Theory]
    [InlineData("machine", 1.05)]
    [InlineData("lots", 1.05)]
    [InlineData("shelf", 1.05)]
    [InlineData("heater", 1.05)]
    [InlineData("tank", 1.05)]
    [InlineData("boot", 1.05)]
    [InlineData("battery", 1.05)]
    [InlineData("van", 1.05)]
    [InlineData("dam", 1.1)]
    public void A_plant_of_few_states_is_near_its_optimum(string name, double most)
    {
        var plant = SolvablePlant.All[name];
        var controller = new DrivenPlant<int, int>(plant.Actions, plant.Step).CreateController();

        AssertRatio(plant, (_, state, signal) => controller.Next(state, signal).Action, most);
    }

    /// <summary>
    /// With the step's number in the state, no state comes twice, as with states that are real numbers.
    /// </summary>
    [Theory]
    [InlineData("machine", 1.05)]
    [InlineData("shelf", 1.05)]
    [InlineData("boot", 1.05)]
    [InlineData("van", 1.05)]
    [InlineData("tank", 1.1)]
    [InlineData("lots", 1.12)]
    [InlineData("heater", 1.13)]
    [InlineData("battery", 1.25)]
    [InlineData("dam", 1.4)]
    public void A_plant_of_endless_states_is_searched(string name, double most)
    {
        var plant = SolvablePlant.All[name];
        var controller = plant.WithClock().CreateController();

        AssertRatio(plant, (step, state, signal) => controller.Next((state, step), signal).Action, most);
    }

    private void AssertRatio(SolvablePlant plant, Func<int, int, double, int> policy, double most)
    {
        const int Steps = 6000;
        var ratio = plant.Cost(policy, Steps) / plant.Cost(plant.Optimum(), Steps);
        output.WriteLine($"{ratio:F3}");
        Assert.InRange(ratio, 0.97, most);
    }
}
