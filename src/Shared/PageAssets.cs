namespace QcdMdp.Shared;

/// <summary>The style sheets, scripts and pages that are embedded in this assembly.</summary>
internal static class PageAssets
{
    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(PageAssets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
