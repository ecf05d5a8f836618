using CsCheck;

namespace QcdMdp.Streaming.Tests;

public class KeyTableTests
{
    [Fact]
    public void It_behaves_as_a_dictionary_does()
    {
        var plan = Scenarios.Paper.Plan();
        Gen.Select(Gen.Int[0, 150], Gen.Int[0, 2])
            .Array[0, 600]
            .Seeded()
            .Sample(changes =>
            {
                var table = new KeyTable();
                var model = new Dictionary<string, Controller>();
                foreach (var (number, kind) in changes)
                {
                    var key = new string('k', number % 12) + number;
                    if (kind == 0)
                    {
                        Assert.Equal(model.Remove(key), table.Remove(key));
                    }
                    else
                    {
                        model[key] = plan.CreateController(key);
                        table.Set(model[key], era: 0);
                    }
                }

                Assert.All(model, pair => Assert.Same(pair.Value, table.Find(pair.Key).Controller));
                Assert.Equal(
                    (model.Count, model.Count, null),
                    (
                        table.Count,
                        table.Slots.ToArray().Select(slot => slot.Controller).OfType<Controller>().Count(),
                        table.Find("absent").Controller
                    )
                );
            });
    }
}
