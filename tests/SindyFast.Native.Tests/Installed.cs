// Call counts and OpenBLAS's thread count belong to the whole process.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace SindyFast.Native.Tests;

/// <summary>The real libraries. Tests name them by text, as a public test cannot take an internal enum.</summary>
internal static class Installed
{
    public const string Mkl = nameof(NativeKind.Mkl);
    public const string OpenBlas = nameof(NativeKind.OpenBlas);

    /// <summary>Skips the test where the library is absent.</summary>
    public static NativeBlas Library(string kind)
    {
        NativeSearch search = NativeFinder.Find(Enum.Parse<NativeKind>(kind));
        Assert.SkipWhen(search.Library is null, $"{kind} is not here: {string.Join("; ", search.Attempts)}");
        return search.Library;
    }

    /// <summary>Searches as if the kind's variable, and no other, were set to a file.</summary>
    public static NativeSearch SearchFile(string kind, string file)
    {
        string variable = kind == Mkl ? "SINDYFAST_MKL" : "SINDYFAST_OPENBLAS";
        return NativeFinder.Search(Enum.Parse<NativeKind>(kind), name => name == variable ? file : null);
    }
}
