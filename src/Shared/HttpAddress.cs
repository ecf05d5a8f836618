using System.Globalization;
using System.Net;

namespace QcdMdp.Shared;

/// <summary>The setting that says where the status page is served.</summary>
internal static class HttpAddress
{
    /// <summary>Reads a loopback port, or an address with a port. Null for anything else.</summary>
    public static IPEndPoint? Parse(string text)
    {
        if (ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port))
        {
            return new IPEndPoint(IPAddress.Loopback, port);
        }

        var address = text.Replace("http://", "", StringComparison.Ordinal)
            .Replace("localhost", "127.0.0.1", StringComparison.Ordinal)
            .TrimEnd('/');
        return address.Contains(':') && IPEndPoint.TryParse(address, out var endpoint) ? endpoint : null;
    }
}
