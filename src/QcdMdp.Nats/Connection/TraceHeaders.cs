using NATS.Client.Core;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Nats.Connection;

/// <summary>Reads the headers of a trace, which senders write in any letter case.</summary>
internal static class TraceHeaders
{
    public static TraceContext? Trace(this NatsHeaders headers) =>
        TraceContext.From(Find(headers, TraceContext.ParentHeader), Find(headers, TraceContext.StateHeader));

    private static string? Find(NatsHeaders headers, string name)
    {
        foreach (var (key, values) in headers)
        {
            if (key.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return values.FirstOrDefault();
            }
        }

        return null;
    }
}
