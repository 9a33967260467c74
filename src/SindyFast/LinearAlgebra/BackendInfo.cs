using SindyFast.Native;

namespace SindyFast;

/// <summary>What a choice of back end comes to on this machine.</summary>
public sealed class BackendInfo
{
    private BackendInfo(NativeBlas? native)
    {
        Backend = KindOf(native);
        Version = native?.Version ?? $"SindyFast {typeof(BackendInfo).Assembly.GetName().Version?.ToString(3)}";
        Location = native?.Location;
    }

    /// <summary>The back end that was found. Never <see cref="Backend.Auto"/>.</summary>
    public Backend Backend { get; }

    /// <summary>The version, as the back end states it.</summary>
    public string Version { get; }

    /// <summary>The file or name that a native library was loaded by, or null for the managed back end.</summary>
    public string? Location { get; }

    /// <summary>The vectors that the managed kernels use: Vector512, Vector256, Vector128 or scalar.</summary>
    public string Simd { get; } = SindyFast.Simd.Name;

    /// <summary>Finds a back end, loading its library if it has one.</summary>
    /// <param name="backend">The back end wanted. <see cref="Backend.Auto"/> takes the first that works.</param>
    /// <exception cref="BackendUnavailableException">A back end asked for by name is missing or does not work.</exception>
    public static BackendInfo Find(Backend backend = Backend.Auto) =>
        new(Load(OptionRange.Defined(backend, "The back end")));

    internal static Backend KindOf(NativeBlas? native) =>
        native is null ? Backend.Managed : native.Kind == NativeKind.Mkl ? Backend.Mkl : Backend.OpenBlas;

    internal static NativeBlas? Load(Backend backend) => backend switch
    {
        Backend.Mkl => Require(NativeKind.Mkl, "MKL", "SINDYFAST_MKL"),
        Backend.OpenBlas => Require(NativeKind.OpenBlas, "OpenBLAS", "SINDYFAST_OPENBLAS"),
        Backend.Auto => NativeFinder.Find(NativeKind.Mkl).Library ?? NativeFinder.Find(NativeKind.OpenBlas).Library,
        _ => null,
    };

    private static NativeBlas Require(NativeKind kind, string name, string variable)
    {
        NativeSearch search = NativeFinder.Find(kind);
        return search.Library ?? throw new BackendUnavailableException(
            $"{name} was not found. Install it, set {variable} to its library file, or use the managed back end. Tried:"
            + string.Concat(search.Attempts.Select(attempt => $"\n  {attempt}")));
    }
}
