namespace QcdMdp.Testing;

/// <summary>A new folder, which disposing deletes with all that is in it.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("qcdmdp-test-").FullName;

    /// <summary>The path that a file of this name has in the folder.</summary>
    public string this[string name] => Path.Combine(Root, name);

    /// <returns>The file's path.</returns>
    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
