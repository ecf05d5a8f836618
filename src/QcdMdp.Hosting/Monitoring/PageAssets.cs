using System.Reflection;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>The embedded files of the status page. The reports share its style sheet and its chart script.</summary>
internal static class PageAssets
{
    public static string Read(string name, Assembly? owner = null)
    {
        using var reader = new StreamReader((owner ?? typeof(PageAssets).Assembly).GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
