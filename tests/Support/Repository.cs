namespace SindyFast.Testing;

/// <summary>Finds files in the checkout that the tests were built from, and the public data beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    /// <summary>A file of the optional <c>../shared</c> folder. Skips the test where that folder is absent.</summary>
    public static string Shared(string relativePath)
    {
        string shared = PathOf("../shared");
        Assert.SkipUnless(Directory.Exists(shared), "The public data in ../shared is not here.");
        return Path.GetFullPath(Path.Combine(shared, relativePath));
    }

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "SindyFast.sln")))
                return folder.FullName;
        }

        throw new InvalidOperationException($"No SindyFast.sln above {AppContext.BaseDirectory}.");
    }
}
