namespace QcdMdp.Shared;

/// <summary>What starts every name that a deployment has on a broker, so that several can share one.</summary>
internal static class DeploymentPrefix
{
    public const string Default = "qcdmdp";

    private const int Longest = 32;

    public static string Read(SettingsReader reader)
    {
        var prefix = reader.Text("Prefix") ?? Default;
        if (prefix.Length > Longest || !prefix.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_'))
        {
            reader.Refuse(
                "Prefix",
                Invariant(
                    $"is {MessageText.Quote(prefix)}, but must be up to {Longest} letters, digits, - or _, "
                        + $"such as shop-north."
                )
            );
        }

        return prefix;
    }
}
