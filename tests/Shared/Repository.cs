using System.Reflection;

namespace QcdMdp.Testing;

/// <summary>Where the files that tests read are.</summary>
internal static class Repository
{
    public static string File(string relative) =>
        Path.GetFullPath(
            Path.Combine(
                typeof(Repository)
                    .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
                    .Single(entry => entry.Key == "RepositoryRoot")
                    .Value,
                relative
            )
        );

    /// <summary>A real sales log, or a file beside their folder. They are not part of the repository, so without them the test is skipped.</summary>
    public static string RealData(string name)
    {
        var folder = Environment.GetEnvironmentVariable("QCDMDP_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "Set QCDMDP_DATA to the folder of real sales logs.");
        return Path.GetFullPath(Path.Combine(folder, name));
    }
}
