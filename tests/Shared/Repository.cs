using System.Reflection;

namespace QcdMdp.Testing;

/// <summary>Where the files that tests read are.</summary>
internal static class Repository
{
    /// <summary>The full path of a file or folder, given from the repository's root, which the build records.</summary>
    public static string File(string relative)
    {
        var metadata = typeof(Repository).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>();
        var root = metadata.Single(entry => entry.Key == "RepositoryRoot").Value;
        return Path.GetFullPath(Path.Combine(root, relative));
    }

    /// <summary>
    /// A real sales log, or a file beside their folder. They are not part of the repository, so without them the test
    /// is skipped.
    /// </summary>
    public static string RealData(string name)
    {
        var folder = Environment.GetEnvironmentVariable("QCDMDP_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "Set QCDMDP_DATA to the folder of real sales logs.");
        return Path.GetFullPath(Path.Combine(folder, name));
    }
}
