namespace QcdMdp.Shared;

/// <summary>The style sheets, scripts and pages that are embedded in this assembly.</summary>
internal static class PageAssets
{
    /// <summary>The scripts that every page draws with.</summary>
    public static string Drawing => Read("elements.js") + Read("chart.js") + Read("trace.js");

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(PageAssets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
