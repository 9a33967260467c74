using System.Runtime.InteropServices;

namespace SindyFast.Native;

/// <summary>MKL, which keeps a thread count for each calling thread.</summary>
internal sealed unsafe class MklVendor : Vendor
{
    // The mixed-case name takes its argument by value; the lower-case one is Fortran's and takes an address.
    private readonly delegate* unmanaged[Cdecl]<int, int> _setLocalThreads;

    public MklVendor(Exports exports)
    {
        var describe = (delegate* unmanaged[Cdecl]<byte*, int, void>)exports.Required("MKL_Get_Version_String", Name);
        _setLocalThreads = (delegate* unmanaged[Cdecl]<int, int>)exports.Required("MKL_Set_Num_Threads_Local", Name);

        // "Intel(R) oneAPI Math Kernel Library Version 2024.2-Product Build …". The last byte stays zero.
        fixed (byte* text = new byte[256])
        {
            describe(text, 255);
            Version = WordAfter("Version ", Marshal.PtrToStringUTF8((nint)text) ?? "") ?? "unknown";
        }
    }

    public override string Name => "MKL";

    public override string Version { get; }

    protected override int Enter(int threads) => _setLocalThreads(threads);

    protected override void Exit(int earlier) => _setLocalThreads(earlier);
}
