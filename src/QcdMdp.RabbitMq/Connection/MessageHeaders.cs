using System.Text;
using QcdMdp.Hosting.Transport;
using RabbitMQ.Client;

namespace QcdMdp.RabbitMq.Connection;

/// <summary>The headers of a message as text.</summary>
internal static class MessageHeaders
{
    /// <summary>Null if it is missing or not text. Its name may be in any letter case.</summary>
    public static string? Header(this IReadOnlyBasicProperties properties, string name) =>
        properties.Headers?.FirstOrDefault(header => header.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value
            is byte[] bytes
            ? Encoding.UTF8.GetString(bytes)
            : null;

    public static TraceContext? Trace(this IReadOnlyBasicProperties properties) =>
        TraceContext.From(properties.Header(TraceContext.ParentHeader), properties.Header(TraceContext.StateHeader));

    public static void AddHeader(this BasicProperties properties, string name, string? value)
    {
        if (value is not null)
        {
            properties.Headers ??= new Dictionary<string, object?>();
            properties.Headers[name] = value;
        }
    }

    public static void AddTrace(this BasicProperties properties, TraceContext? trace)
    {
        properties.AddHeader(TraceContext.ParentHeader, trace?.Parent);
        properties.AddHeader(TraceContext.StateHeader, trace?.State);
    }
}
