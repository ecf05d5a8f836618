using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Hosting.Tests;

public class TracingTests
{
    private const string Parent = "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01";

    [Fact]
    public async Task With_nobody_listening_the_context_passes_through_as_it_came()
    {
        var outcomes = await RunAsync();

        Assert.Equal([Parent, null, null], outcomes.Select(outcome => outcome.Message.Trace?.Parent));
    }

    [Fact]
    public async Task With_a_listener_each_outcome_has_a_span_that_is_the_parent_of_its_decision()
    {
        var spans = new List<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "QcdMdp",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);

        var outcomes = await RunAsync();

        Assert.Equal(spans.Select(span => span.Id), outcomes.Select(outcome => outcome.Message.Trace.Parent));
        Assert.Equal([Parent, null, null], spans.Select(span => span.ParentId));
        Assert.Equal(("k0", "shop=1"), (spans[0].GetTagItem("qcdmdp.key"), outcomes[0].Message.Trace.State));
        Assert.Equal(ActivityStatusCode.Error, spans[2].Status);
    }

    [Theory]
    [InlineData("junk", "a=1", false)]
    [InlineData(Parent + "\r\nEvil: 1", null, false)]
    [InlineData(Parent, "a=1\r\nEvil: 1", true)]
    public void What_is_not_fit_for_a_header_is_dropped(string parent, string state, bool keepsParent)
    {
        var context = TraceContext.From(parent, state);

        Assert.Equal((keepsParent ? Parent : null, null), (context?.Parent, context?.State));
    }

    private static async Task<List<Outcome>> RunAsync()
    {
        var broker = new MemoryBroker(3, position => position == 3 ? "junk" : MemoryBroker.Sale(position, keys: 2))
        {
            TraceOf = position => position == 1 ? TraceContext.From(Parent, "shop=1") : null,
        };
        await broker.Host(Scenarios.Paper).RunAsync();
        return broker.Published;
    }
}
