using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>
/// Guards a password from the client's parser, which cuts at every comma and takes each part with no equals sign for a
/// server. A server's name is looked up in the DNS, and appears in errors.
/// </summary>
internal static class RedisConnectionString
{
    /// <summary>Null if the text is wrong, or if a piece of its password may have been taken for a server.</summary>
    public static ConfigurationOptions? Parse(string text)
    {
        var parts = text.Split(',', StringSplitOptions.TrimEntries);
        var isUrl = parts.Any(part => part.Split('=')[0].AsSpan().ContainsAny('@', '/'));
        var hasOneServer = parts.Count(IsServer) == 1;
        var serversAfterPassword = parts.SkipWhile(part => !IsPassword(part)).Where(IsServer);
        if (isUrl || (!hasOneServer && !serversAfterPassword.All(HasPort)))
        {
            return null;
        }

        try
        {
            var options = ConfigurationOptions.Parse(text);
            return options.EndPoints.Count > 0 ? options : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>
    /// The servers before any password. What follows one could still be a piece of it, such as <c>b:12</c>.
    /// </summary>
    public static string ServersToShow(string text)
    {
        var parts = text.Split(',', StringSplitOptions.TrimEntries);
        string[] servers = [.. parts.TakeWhile(part => !IsPassword(part)).Where(IsServer)];
        return servers.Length > 0 ? string.Join(',', servers) : "the address in QcdMdp:Cluster:Redis";
    }

    private static bool IsServer(string part) => part.Length > 0 && !part.Contains('=');

    private static bool IsPassword(string part) =>
        part.Split('=')[0].Trim().Equals("password", StringComparison.OrdinalIgnoreCase);

    private static bool HasPort(string server) => server.Contains(':') && ushort.TryParse(server.Split(':')[^1], out _);
}
